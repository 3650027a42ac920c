"""Real moves, replayed through the pure check. `pytest -s` prints how many were held, and for how long."""

import csv
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from random import Random

import pytest

from trading.markets.checks.context import Context
from trading.markets.checks.holds import Kind
from trading.markets.checks.quotes import check, trust
from trading.markets.quote import Quote
from trading.markets.shipped import shipped_rulebook

RULES = shipped_rulebook()
WTI = Path(__file__).parents[4] / "shared/data/wti-settlements.csv"
SECOND = timedelta(seconds=1)
needs_wti = pytest.mark.skipif(
    not WTI.exists(), reason="The WTI settlements are not ours to ship, and are not here."
)


@dataclass
class Replay:
    """Each contract trades once a second, with a book a tick either side. We have no fills."""

    random: Random = field(default_factory=lambda: Random(1))
    quotes: dict = field(default_factory=dict)
    moves: int = 0
    delays: list = field(default_factory=list)
    """Of each move that was held, its longest hold in seconds."""
    for_staff: list = field(default_factory=list)
    """Moves that were still held when their day's ticks ended."""

    def fills(self, code):
        return []

    def accepted(self, code, kind):
        return []

    def last_settlement(self, code):
        return None

    def other_months(self, contract):
        return [each for code, each in self.quotes.items() if code != contract.code and not each.held]

    def day(self, day, settlements, *, seconds, gap):
        """From the last settlement prices to these: at the open if `gap`, or else evenly with noise."""
        starts = {code: self.quotes[code] for code in settlements if code in self.quotes}
        self.quotes, self.moves = dict(starts), self.moves + len(starts)
        held_for, longest = defaultdict(int), defaultdict(int)
        session = RULES.sessions(RULES.contract(next(iter(settlements))).product, day)[-1]
        for second in range(seconds):
            for code, start in starts.items():
                tick, move = RULES.contract(code).product.tick_size, settlements[code] - start.settlement
                left = 0 if gap else Decimal(seconds - 1 - second) / seconds
                noise = move * left * Decimal(self.random.randint(-10, 10)) / 100
                last = round((settlements[code] - move * left + noise) / tick) * tick
                if not self._is_at_a_limit(code, day, start.settlement, last):
                    last += self.random.randint(-3, 3) * tick
                market = {"last": last, "bid": last - tick, "ask": last + tick, "traded_on": day}
                settled = {"settlement": start.settlement, "settled_on": start.settled_on}
                quote = self._send(check, code, session.opens + second * SECOND, **market, **settled)
                held_for[code] = held_for[code] + 1 if quote.held else 0
                longest[code] = max(longest[code], held_for[code])
        for code, price in settlements.items():
            values = {"settlement": price, "settled_on": day}
            if code not in starts or self.quotes[code].held:
                self.for_staff += [f"{code} {day}"] if code in starts else []
                self._send(trust, code, session.closes, **values)
                continue
            self.delays += [longest[code]] if longest[code] else []
            assert not self._send(check, code, session.closes, **values).hold(Kind.SETTLEMENT), (code, day)

    def _is_at_a_limit(self, code, day, settlement, price):
        band = RULES.band(RULES.contract(code), day, settlement)
        return band is not None and price in band

    def _send(self, judge, code, now, **values):
        context = Context(
            contract=RULES.contract(code), rules=RULES, evidence=self, now=now, clock_tolerance=30 * SECOND
        )
        quote = Quote(contract=code, time=now, received_at=now, **values)
        self.quotes[code] = judge(quote, self.quotes.get(code), context)
        return self.quotes[code]

    def result(self):
        found = (self.moves, len(self.delays), max(self.delays, default=0), self.for_staff)
        print("\n{} moves; {} held, for at most {} s; left for staff: {}".format(*found))
        print("Moves by seconds held:", sorted(Counter(self.delays).items()))
        return found


def replay_wti(**how):
    days, replay = defaultdict(dict), Replay()
    with WTI.open() as file:
        for row in csv.DictReader(file):
            days[date.fromisoformat(row["date"])][row["contract"]] = Decimal(row["settlement"])
    for day in sorted(days):
        replay.day(day, days[day], **how)
    return replay.result()


@needs_wti
def test_wti_of_2020_and_2022_with_each_days_move_made_in_a_minute():
    assert replay_wti(seconds=60, gap=False) == (484, 2, 3, [])


@needs_wti
def test_wti_of_2020_and_2022_with_each_days_move_made_as_one_opening_gap():
    assert replay_wti(seconds=12, gap=True) == (484, 71, 6, ["CLEK20 2020-04-20", "CLEK20 2020-04-21"])


@pytest.mark.parametrize("gap", [False, True])
@pytest.mark.parametrize(
    "code", ["ZCEU26", "ZSEU26", "ZWAU26", "ZLEU26", "ZMEU26", "MPOU26", "TRUN26", "ZFTU26"]
)
def test_limit_days_are_never_held(code, gap):
    contract, replay, day = RULES.contract(code), Replay(), date(2026, 3, 2)
    price = contract.product.sample_price
    replay.day(day, {code: price}, seconds=0, gap=gap)
    for side in (0, 0, 1):
        day += timedelta(days=1)
        price = RULES.band(contract, day, price)[side]
        replay.day(day, {code: price}, seconds=12, gap=gap)
    assert replay.result() == (3, 0, 0, [])
