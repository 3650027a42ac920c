from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise

import pytest
from django.utils import timezone

from accounts.core import clock
from tests.support.world import CORN
from trading.charts import bars
from trading.charts.candles import DAY, Candle, Slot
from trading.charts.invented import invent_history
from trading.charts.models import Bar
from trading.exchange.feed import Feed, push
from trading.markets import prices
from trading.markets.quote import Quote


@pytest.fixture
def api(world):
    return world.api(world.customer().customer.user)


def trade(world, at, last, volume, contract=CORN):
    world.at(f"2025-05-{at}+07:00")
    push(ticks=[{"contract": contract, "time": clock.now(), "last": Decimal(last), "volume": volume}])


def shown(api, contract=CORN, **query):
    results = api.get(f"contracts/{contract}/bars", query).json()["results"]
    return [" ".join([bar.pop("time")[8:16], *map(str, bar.values())]) for bar in results]


def test_trades_add_up_to_minutes_hours_and_trade_dates(world, api):
    trade(world, "20T10:00:05", "451", 5)
    trade(world, "20T10:00:20", "449", 7)
    trade(world, "20T10:04:00", "452", 8)
    trade(world, "20T10:05:00", "452", 8)  # The same quote again.
    trade(world, "21T00:30:00", "453", 20)  # Still the trade date of the 20th.
    trade(world, "21T08:00:00", "440", 3)
    assert shown(api)[:2] == [
        "20T10:00 451.00 451.00 449.00 449.00 7",
        "20T10:04 452.00 452.00 452.00 452.00 1",
    ]
    assert shown(api, interval="5m")[0] == "20T10:00 451.00 452.00 449.00 452.00 8"
    assert [bar[:8] for bar in shown(api, interval="4h")] == ["20T08:00", "21T00:00", "21T08:00"]
    assert shown(api, interval="1d") == [
        "20T00:00 451.00 453.00 449.00 453.00 20",
        "21T00:00 440.00 440.00 440.00 440.00 3",
    ]


def test_quotes_wait_in_memory_for_one_write_and_may_be_negative(world, api):
    world.price("0.5", unlimited=True, announced_on=clock.now().date())
    feed, now = Feed(), clock.now()
    for volume, last in enumerate(["1", "-2.25", "1e30", "-1"], 1):
        feed.take(
            [Quote(contract=CORN, time=now, received_at=timezone.now(), last=Decimal(last), volume=volume)]
        )
    assert not Bar.objects.exists()
    feed.keep()
    feed.keep()
    assert shown(api) == ["20T10:00 1.00 1.00 -2.25 -1.00 4"]


def test_an_lme_metal_has_one_chart_across_its_daily_contracts(world, api):
    trade(world, "20T10:00:00", "2500", 1, "LALZ")
    trade(world, "21T10:00:00", "2510", 1, "LALZ")
    trade(world, "21T10:01:00", "2400", 9, "AHDD20Q25")  # MXV's price for yesterday's.
    assert [bar.split()[4] for bar in shown(api, "AHDD21Q25")] == ["2500.0", "2510.0"]


def test_pages_go_back_with_no_bar_cut_short(world, api):
    for minute in range(12):
        trade(world, f"20T10:{minute:02}:05", 451 + minute, minute + 1)
    page = api.get(f"contracts/{CORN}/bars", {"interval": "5m", "limit": 2}).json()
    assert [bar["volume"] for bar in page["results"]] == [5, 2]
    older = api.get(page["next"].split("/api/v1/")[1]).json()
    assert ([bar["volume"] for bar in older["results"]], older["next"]) == ([5], None)


def close_days(contract, closes):
    """A day's bar at one price, with one lot, for each `{"2025-05-20": price}`."""
    days = {datetime.fromisoformat(f"{day}T00:00+07:00"): Decimal(price) for day, price in closes.items()}
    bars.merge({Slot(contract, DAY, day): Candle(at, at, at, at, 1) for day, at in days.items()})


def closes(api, contract, **query):
    results = api.get(f"contracts/{contract}/bars", query).json()["results"]
    return {bar["time"][:10]: int(Decimal(bar["close"])) for bar in results}


def test_weeks_start_on_monday_and_months_on_the_first_in_vietnam(api):
    close_days(CORN, {"2025-02-28": 3, "2025-03-03": 5, "2025-03-31": -1, "2025-04-01": 9, "2025-04-04": 7})
    assert closes(api, CORN, interval="1w") == {"2025-02-24": 3, "2025-03-03": 5, "2025-03-31": 7}
    assert shown(api, interval="1w")[-1] == "31T00:00 -1.00 9.00 -1.00 7.00 3"
    assert closes(api, CORN, interval="1M") == {"2025-02-01": 3, "2025-03-01": -1, "2025-04-01": 7}
    page = api.get(f"contracts/{CORN}/bars", {"interval": "1M", "limit": 2}).json()
    assert [bar["volume"] for bar in page["results"]] == [2, 2]
    assert [bar["volume"] for bar in api.get(page["next"].split("/api/v1/")[1]).json()["results"]] == [1]
    assert closes(api, CORN, interval="1M", before="2025-03-01T00:00:01+07:00")["2025-03-01"] == -1


@pytest.mark.parametrize(
    ("contract", "expected"),
    [("ZCEN25", [3, 5, 5, 7]), ("ZCEU25", [5, 7, 7, 9]), ("ZCEK25", [3, 5, 5, 5])],
    ids=["front month", "second month", "expired"],
)
def test_a_continuous_series_keeps_the_months_place_in_line(api, contract, expected):
    """Long positions in March had to close in the week of 24 February, and in May in that of 28 April."""
    days = ["2025-02-21", "2025-02-24", "2025-04-25", "2025-04-28"]
    for month, code in {3: "ZCEH25", 5: "ZCEK25", 7: "ZCEN25", 9: "ZCEU25"}.items():
        close_days(code, dict.fromkeys(days, month))
    assert list(closes(api, contract, interval="1d", continuous="true").values()) == expected


def test_a_month_that_was_never_recorded_leaves_no_gap_in_a_continuous_series(api):
    close_days("ZCEH25", {"2025-02-21": 3})
    close_days("ZCEN25", {"2025-02-21": 7, "2025-03-20": 7, "2025-05-19": 7})
    assert list(closes(api, "ZCEN25", interval="1d", continuous="true").values()) == [3, 7, 7]


@pytest.mark.parametrize(
    "query",
    [
        {"interval": "2m"},
        {"limit": 501},
        {"before": "2025-05-20T10:00"},
        {"before": "9999-12-31T23:59+07:00"},
    ],
)
def test_a_bad_query_is_named(api, query):
    assert list(api.get(f"contracts/{CORN}/bars", query).json()["errors"]) == list(query)
    assert api.get("contracts/NOPE/bars").status_code == 404


def test_minutes_are_forgotten_before_hours_and_days_never(world):
    trade(world, "20T10:00:05", "451", 1)
    for days, left in ((13, [1, 60, 1440]), (2, [60, 1440]), (366, [1440])):
        clock.move_to(clock.now() + timedelta(days=days))
        bars.forget_old()
        assert sorted(Bar.objects.values_list("minutes", flat=True)) == left


def test_only_a_live_sandbox_is_given_a_past_and_only_once(world, settings):
    for settings.SANDBOX, settings.SANDBOX_STILL in ((False, False), (True, True)):
        invent_history()
    assert not Bar.objects.exists()
    settings.SANDBOX_STILL = False
    invent_history()
    days = bars.read(symbol=CORN, interval="1d", limit=500)
    assert len(days) == 90
    assert all(before.close == after.open for before, after in pairwise(days.values()))
    assert days[max(days)].close == prices.latest([CORN])[CORN].settlement
    invent_history()
    assert bars.read(symbol=CORN, interval="1d", limit=500) == days
