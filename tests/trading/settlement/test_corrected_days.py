"""Random trades and corrections across sessions and closed days, against a model that shares no code.

The model has no corrections. It edits its list of trades, and works every day out again from the start.
"""

import random
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import pytest

from tests.support.world import statement
from tests.trading.orders.execution.test_corrections import change
from trading.orders.execution.corrections import take_over_error
from trading.settlement.books import differences

CASH = 10**11
DAYS = [date(2025, 6, day) for day in (3, 4, 5, 6, 9, 10, 11)]
RUBBER, CORN = "TRUU25", "ZCEZ25"
POINT, NEAR, CURRENCY = {RUBBER: 5000, CORN: 50}, {RUBBER: 350, CORN: 450}, {RUBBER: "JPY", CORN: "USD"}
FEE = 350_000


@dataclass(eq=False)
class Trade:
    day: date
    contract: str
    lots: int
    price: int
    order: object = None


def dong(amount):
    whole = int(abs(amount) + Fraction(1, 2))
    return whole if amount >= 0 else -whole


def first_in_first_out(trades, contract, day):
    """The points realised up to this day, and each lot left open."""
    points, held = 0, []
    for trade in (each for each in trades if each.contract == contract and each.day <= day):
        sign = 1 if trade.lots > 0 else -1
        for _ in range(abs(trade.lots)):
            if held and held[0][0] != sign:
                points += sign * (held.pop(0)[1] - trade.price)
            else:
                held.append((sign, trade.price))
    return points, held


def expected(trades, day, rates, settlements):
    cash, before = (
        CASH - FEE * sum(abs(each.lots) for each in trades if each.day <= day),
        dict.fromkeys(POINT, 0),
    )
    for closed in (each for each in DAYS if each <= day):
        paid = 0
        for code in POINT:
            points = first_in_first_out(trades, code, closed)[0]
            gain, before[code] = (points - before[code]) * POINT[code], points
            paid += gain * Fraction(rates[closed, code]["profit" if gain > 0 else "loss"])
        cash += dong(paid)
    held = {code: first_in_first_out(trades, code, day)[1] for code in POINT}
    unrealized = sum(
        sign * (settlements[code] - price) * POINT[code] * Fraction(rates[day, code]["conversion"])
        for code in POINT
        for sign, price in held[code]
    )
    return cash, dong(unrealized), {code: sum(s for s, _ in lots) for code, lots in held.items() if lots}


@pytest.mark.parametrize("seed", range(5))
def test_every_statement_is_as_if_each_trade_had_been_right_from_the_start(world, seed):
    world.at(f"{DAYS[0]}T10:00+07:00")
    dice, rates = random.Random(seed), {}
    customer, member = world.customer(CASH), world.customer(CASH, "organization", proprietary=True)
    books = {customer: [], member: []}

    def price(code):
        return NEAR[code] + dice.randint(-9, 9)

    def trade(today, tomorrow):
        # At 16:00 rubber trades for the next date. Going back to 10:00 stands for a fill that comes late.
        code, hour = dice.choice([(RUBBER, 10), (RUBBER, 16), (RUBBER, 16), (CORN, 10)])
        account = dice.choice([customer, customer, customer, member])
        world.at(f"{today}T{hour}:00+07:00")
        is_long = sum(each.lots for each in books[account] if each.contract == code) > 0
        lots = dice.choice([-3, -2, -1, -1, 2]) * (1 if is_long else -1)  # Most trades realise something.
        new = Trade(tomorrow if hour == 16 else today, code, lots, price(code))
        new.order = world.trade(account, new.lots, new.price, code)
        books[account].append(new)

    def correct(today, wrong):
        how, key = dice.choice(["cancel", "correct", "correct", "error"]), f"C{dice.random()}"
        if how == "correct":
            lots, wrong.price = dice.randint(1, abs(wrong.order.quantity)), price(wrong.contract)
            wrong.lots = lots if wrong.lots > 0 else -lots
            return change(wrong.order, id=key, quantity=lots, price=wrong.price)
        books[customer].remove(wrong)
        if how == "cancel":
            return change(wrong.order, id=key)
        books[member].append(Trade(max(today, wrong.day), wrong.contract, wrong.lots, wrong.price))
        fill = wrong.order.fills.get(reverses=None, reversal=None)
        return take_over_error(fill_id=fill.id, to_account_id=member.id, reason="Ours", by=world.staff)

    for today, tomorrow in pairwise(DAYS):
        for code, usual in ((RUBBER, 187), (CORN, 26_100)):
            rates[today, code] = {
                name: usual + Decimal(dice.randint(-999, 999)) / 100
                for name in ("conversion", "profit", "loss")
            }
        world.decide("rates", *({"currency": CURRENCY[code], **rates[today, code]} for code in POINT))
        for _ in range(8):
            if books[customer] and dice.random() < 0.4:
                correct(today, dice.choice(books[customer][-5:]))
            else:
                trade(today, tomorrow)
        settlements = {code: price(code) for code in POINT}
        assert world.close_day(**settlements) is None
        for account, trades in books.items():
            issued = statement(account.id, today)
            held = {each["contract"]: each["quantity"] for each in issued.positions}
            assert (issued.closing_balance, issued.unrealized_pnl, held) == expected(
                trades, today, rates, settlements
            )
    assert list(differences()) == []
