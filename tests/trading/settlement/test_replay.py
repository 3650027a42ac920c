"""WTI's settlements of 2020 and 2022 through the real services, against independent arithmetic."""

import csv
import random
from collections import defaultdict
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

from accounts.core import clock
from accounts.core.days import book_date
from accounts.customers.locking import locked
from trading.expiry import close_outs
from trading.markets.models import ContractDate, CurrencyRate, InitialMargin, PriceLimit
from trading.markets.selectors import rulebook
from trading.orders.execution import fills
from trading.settlement.books import differences
from trading.settlement.models import Statement

SETTLEMENTS = Path(__file__).parents[4] / "shared/data/wti-settlements.csv"
ACCOUNTS, CASH, FEE, BARRELS, MARGIN = 12, 10**11, 350_000, 1000, 6001
CONVERSION, PROFIT, LOSS = Fraction("23456.7"), Fraction("23400.3"), Fraction("23510.9")


def dong(amount):
    whole = int(abs(amount) + Fraction(1, 2))
    return whole if amount >= 0 else -whole


class Ledger:
    """One account, a lot at a time."""

    def __init__(self, factor):
        self.factor, self.cash, self.fees, self.realized = factor, CASH, 0, Fraction(0)
        self.lots = defaultdict(list)
        self.unrealized = Fraction(0)

    def net(self, code):
        return sum(sign for sign, _ in self.lots[code])

    def trade(self, code, count, price):
        sign, held = (1 if count > 0 else -1), self.lots[code]
        for _ in range(abs(count)):
            self.fees += FEE
            if held and held[0][0] != sign:
                self.realized += (Fraction(price) - held.pop(0)[1]) * -sign * BARRELS
            else:
                held.append((sign, Fraction(price)))

    def close(self, marks):
        unrealized = sum(
            (Fraction(marks[c]) - cost) * s * BARRELS for c, held in self.lots.items() for s, cost in held
        )
        paid = dong(self.realized * (PROFIT if self.realized > 0 else LOSS))
        self.cash += paid - self.fees
        daily = dong((self.realized + unrealized - self.unrealized) * CONVERSION)
        margin = dong(sum(map(len, self.lots.values())) * MARGIN * self.factor * CONVERSION)
        day = (self.fees, paid, self.cash, daily, dong(unrealized * CONVERSION), margin)
        self.fees, self.realized, self.unrealized = 0, Fraction(0), unrealized
        return day


def set_rules(codes):
    since = {"effective_from": "2019-01-01", "source": "Test"}
    InitialMargin.objects.create(product="CLE", amount=MARGIN, **since)
    InitialMargin.objects.create(product="CLE", amount=MARGIN, effective_from="2021-05-04", source="Test")
    PriceLimit.objects.create(product="CLE", kind="none", size=0, **since)
    CurrencyRate.objects.create(
        currency="USD", conversion="23456.7", profit="23400.3", loss="23510.9", **since
    )
    for code in codes:
        for side in ("long", "short"):
            ContractDate.objects.create(
                contract=code, kind=side, day=rulebook().contract(code).last_trading, **since
            )
    rulebook(fresh=True)


@pytest.mark.skipif(
    not SETTLEMENTS.exists(), reason="The settlements are not ours to ship, and are not here."
)
@pytest.mark.parametrize("year", ["2020", "2022"])
def test_every_statement_agrees_to_the_dong(world, year):
    days = defaultdict(dict)
    with SETTLEMENTS.open() as file:
        for row in (each for each in csv.DictReader(file) if each["date"].startswith(year)):
            days[date.fromisoformat(row["date"])][row["contract"]] = row["settlement"]
    set_rules({code for prices in days.values() for code in prices})
    dice, marks, expected = random.Random(year), {}, {}
    world.at(f"{min(days)}T10:00+07:00")
    books = {
        world.customer(CASH, kind): Ledger(factor)
        for kind, factor in [("individual", Fraction(6, 5)), ("organization", 1)] * (ACCOUNTS // 2)
    }

    while (day := book_date(clock.now())) <= max(days):
        prices = days.get(day, {})
        for account, ledger in books.items():
            for code, price in prices.items():
                if dice.random() < (1 if price.startswith("-") else 0.06):
                    lots, at = (
                        dice.choice([-3, -2, -1, 1, 2, 3]),
                        dice.choice([price, marks.get(code, price)]),
                    )
                    world.trade(account, lots, at, code)
                    ledger.trade(code, lots, at)
        marks |= prices
        for code in (each for each in prices if rulebook().contract(each).last_trading == day):
            # Half are closed out at the deadline, and the others by MXV's trade, off the screen.
            world.at(f"{day}T21:00+07:00")
            world.price(prices[code], code)
            close_outs.sweep()
            for number, (account, ledger) in enumerate(books.items()):
                if number % 2:
                    assert sum(world.fill_forced(account, prices[code])) == -ledger.net(code)
                elif lots := ledger.net(code):
                    with locked(account.id) as held:
                        trade = {"lots": -lots, "price": Decimal(prices[code]), "origin": "quote", "on": day}
                        fills.book_off_screen(held, rulebook().contract(code), **trade, by=world.staff)
                ledger.trade(code, -ledger.net(code), prices[code])
            world.at(f"{day}T10:00+07:00")
        expected |= {(account.id, day): ledger.close(marks) for account, ledger in books.items()}
        assert world.close_day(**prices) is None

    names = ("fees", "realized_pnl", "closing_balance", "daily_pnl", "unrealized_pnl", "required_margin")
    issued = {
        (id_, day): tuple(rest)
        for id_, day, *rest in Statement.objects.values_list("account", "trade_date", *names)
    }
    quiet = {key: (0, 0, day[2], 0, 0, 0) for key, day in expected.items()}
    assert quiet | issued == expected
    assert ({account.id: world.figures(account).balance for account in books}, list(differences())) == (
        {account.id: ledger.cash for account, ledger in books.items()},
        [],
    )
    assert len(issued) > 500
