"""From the server's messages to quotes. Each message is encoded by the simulator's schema."""

import re
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import pytest

from tests.support.world import CORN, TUESDAY
from trading.exchange import protobuf
from trading.exchange.cqg import schema, values
from trading.exchange.cqg.listing import Listing
from trading.exchange.cqg.market import Market
from trading.exchange.simulator.webapi import schema as server_schema
from trading.markets import contracts, shipped
from trading.markets.limits.phases import Phase

DAY_MS = 24 * 3600 * 1000
TODAY, MONDAY = date(2025, 5, 20), date(2025, 5, 19)
TRADE, BEST_BID, BEST_ASK, BID, ASK, SETTLEMENT = range(6)
NOTES = Path(__file__).parents[5] / "shared/cqg.md"


def quote(type_, price, lots=None, *indicators, time=None):
    volume = None if lots is None else {"significand": lots}
    return {
        "type": type_,
        "scaled_price": price,
        "volume": volume,
        "indicators": indicators,
        "quote_utc_time": time,
    }


def day(index=0, **given):
    names = {name: name if name == "cleared_fields" else f"scaled_{name}" for name in given}
    return {"day_index": index, "trade_date": (index - 1) * DAY_MS} | {names[n]: v for n, v in given.items()}


class Corn:
    """Its scale is a quarter of a cent. The base time is a day ahead, so every time is negative."""

    def __init__(self):
        contract = contracts.parse(CORN, shipped.products(sandbox=True))
        clock = values.Clock("2025-05-21T00:00:00", -21 * 3600 * 1000)
        self.market = Market(Listing(contract, "F.US.ZCEZ25", Decimal(1)), clock, Decimal("0.25"))
        self.first = self.hear(
            is_snapshot=True,
            quotes=[quote(TRADE, 1804, 7), quote(BEST_BID, 1803, 5), quote(BEST_ASK, 1805, 6)],
            market_values=[
                day() | {"total_volume": {"significand": 1, "exponent": 2}},
                day(-1, settlement=1800),
            ],
        )

    def take(self, *quotes, **data):
        sent = server_schema.ServerMsg(real_time_market_data=[{"contract_id": 1, "quotes": quotes} | data])
        self.market.take(protobuf.parse(schema.ServerMsg, sent.SerializeToString()).market_data[0])

    def hear(self, *quotes, **data):
        self.take(*quotes, **data)
        return self.market.quotes()[-1]


@pytest.fixture
def corn():
    return Corn()


def test_a_snapshot_gives_the_whole_quote(corn):
    q = corn.first
    assert (q.last, q.traded_on, q.volume, q.settlement, q.settled_on) == (451, TODAY, 100, 450, MONDAY)
    assert (q.bid, q.bid_size, q.ask, q.ask_size) == (Decimal("450.75"), 5, Decimal("451.25"), 6)
    assert q.time.replace(second=0, microsecond=0) == datetime.fromisoformat(TUESDAY)


def test_a_snapshot_replaces_all_and_its_exact_scale_lasts(corn):
    corn.hear(quote(BID, 1800, 9), market_state={"trading_state": {"exchange_state": 4}})
    q = corn.hear(is_snapshot=True, correct_price_scale=0.001, market_values=[day(yesterday_settlement=999)])
    assert (q.last, q.bid, q.announced_on, str(q.settlement), q.settled_on) == (
        None,
        None,
        None,
        "0.999",
        MONDAY,
    )
    assert str(corn.hear(quote(TRADE, -37630, 1), is_snapshot=True).last) == "-37.630"


def test_volume_and_range_are_kept_from_trades_and_every_traded_price_is_told(corn):
    corn.take(
        quote(TRADE, 1808, 2, 2), quote(TRADE, 1808, 1), quote(TRADE, 1796, 3, 3), quote(TRADE, 1800, 4)
    )
    quotes = corn.market.quotes()
    assert [(q.last, q.volume) for q in quotes] == [(452, 103), (449, 106), (450, 110)]
    assert (quotes[-1].high, quotes[-1].low) == (452, 449)


def test_a_repeat_differs_only_in_its_times(corn):
    before = corn.hear(quote(TRADE, 1808, 2))
    (again,) = corn.market.quotes()
    assert replace(again, time=before.time, received_at=before.received_at) == before


@pytest.mark.parametrize(
    "other", [quote(TRADE, 1, 9, n) for n in (5, 6, 9)] + [quote(n, 1, 9) for n in (5, 10, 11)]
)
def test_what_is_not_todays_market_moves_nothing(corn, other):
    q = corn.hear(other)
    assert replace(q, time=corn.first.time, received_at=corn.first.received_at) == corn.first


def test_a_snapshots_trade_of_an_earlier_day_keeps_its_date(corn):
    old = quote(TRADE, 1790, time=-2 * DAY_MS + 15 * 3600 * 1000)
    q = corn.hear(old, is_snapshot=True, market_values=[day(), day(-1, settlement=1800)])
    assert (q.traded_on, q.mark) == (MONDAY, 450)


def test_depth_is_keyed_by_price_and_stands_behind_the_best(corn):
    levels = [quote(BID, price, 10) for price in range(1797, 1805)]
    assert corn.hear(*levels).deeper_bids == "450.5x10 450.25x10 450x10 449.75x10"
    q = corn.hear(quote(BID, 1802, 0), quote(BID, 1801, 3), quote(BID, 1800), quote(ASK, 1807, 2))
    assert q.depth == "450.25x3 450x0 449.75x10 449.5x10|451.75x2"
    assert corn.hear(quote(BEST_ASK, 1804, 1)).deeper_asks == "451.75x2"  # The old best is no level.
    assert corn.hear(quote(BEST_BID, 1803, 0)).bid is None


def test_a_deleted_trade_is_not_the_last_and_an_inserted_one_is_no_new_trade(corn):
    at = -21 * 3600 * 1000
    corn.hear(quote(BEST_BID, 1803, 1, time=at), quote(TRADE, 1900, 1))
    assert (
        corn.hear(corrections=[quote(TRADE, 1900, 1, 8, time=at - 5), quote(TRADE, 1700, 1, 7)]).last == 475
    )
    assert corn.hear(corrections=[quote(TRADE, 1900, 1, 8, time=at)]).mark == 450
    assert corn.hear(market_values=[day(last_trade_price=1804)]).last == 451


def test_values_change_one_by_one_and_can_be_cleared(corn):
    q = corn.hear(market_values=[day(settlement=1810, high_price=1812, close_price=1810)])
    assert (q.settlement, q.settled_on, q.high, q.last) == (Decimal("452.5"), TODAY, 453, 451)
    assert corn.hear(market_values=[day(settlement=0)]).settlement == 0
    q = corn.hear(market_values=[day(cleared_fields=[2, 12, 14, 99])])
    assert (q.settlement, q.settled_on, q.high, q.last) == (450, MONDAY, None, 451)


@pytest.mark.parametrize(
    ("state", "phase"),
    [
        ({"exchange_state": 1}, Phase.PRE_OPEN),
        ({"exchange_state": 1, "allow_cancel_order": False}, Phase.NO_CANCEL),
        ({"exchange_state": 2}, Phase.OPEN),
        ({"exchange_state": 3}, Phase.CLOSED),
        ({"exchange_state": 4}, Phase.HALTED),
        ({"exchange_state": 5}, Phase.HALTED),
        ({"allow_place_order": False}, Phase.HALTED),
    ],
)
def test_the_markets_state_is_announced_until_it_is_unknown(corn, state, phase):
    q = corn.hear(market_state={"trading_state": state})
    assert (q.phase, q.announced_on, corn.hear(quote(TRADE, 1804, 1)).phase) == (phase, TODAY, phase)
    assert corn.hear(market_state={"is_snapshot": True}).announced_on is None


def test_an_impossible_value_costs_one_contract_a_new_snapshot(bench):
    server = bench.server()
    client = bench.client(server)
    client.quote()
    wild = quote(TRADE, 1, 1) | {"volume": {"significand": 1, "exponent": 10**9}}
    server.send(
        real_time_market_data=[{"contract_id": server.api.session.ids[server.corn], "quotes": [wild]}]
    )
    assert (client.fault().code, client.quote().last, client.link.is_up) == ("cqg_garbled", None, True)


def test_the_bytes_are_protobufs_own():
    ping = schema.ClientMsg(
        ping={"token": "a", "ping_time": -2}, logon={"version": "", "drop_other_session": False}
    )
    assert ping.SerializeToString().hex(" ") == "a2 06 04 32 00 38 00 da 06 05 0a 01 61 10 03"


@pytest.mark.skipif(not NOTES.exists(), reason="The notes on CQG's protocol are not in the repository.")
def test_the_simulators_schema_is_the_described_one():
    described = {
        name: set(re.findall(r"(\d+) (\w+) `([^`]+)`", fields))
        for name, fields in re.findall(r"^- \*\*(\w+)\*\*: (.*)", NOTES.read_text(), re.MULTILINE)
    }
    for name, fields in server_schema.TABLE.items():
        ours = {tuple(field.split()) for field in fields.split(",")}
        assert {field for field in described[name] if field[2].endswith("!")} <= ours <= described[name], name
