"""The controls that move the business clock."""

import time
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import book_date, is_weekend, next_weekday
from accounts.core.refusals import Reason
from portal.sandbox import waiting
from portal.sandbox.market import assess_holders
from trading.exchange.simulator import control
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.orders.models import Fill
from trading.positions.models import Position
from trading.settlement import closing

LONGEST_MOVE_DAYS = 1500
SESSION_LEFT = timedelta(minutes=30)

CLOCK_BACKWARD = Reason("clock_backward", _("The clock only moves forward, and it is already {now:time}."))
CLOCK_TOO_FAR = Reason("clock_too_far", _("The clock moves by {days} days at most at a time."))


def move_clock(*, now: datetime) -> None:
    """Days that it passes close at their last prices."""
    if now < clock.now():
        raise CLOCK_BACKWARD(now=clock.now())
    if now - clock.now() > timedelta(days=LONGEST_MOVE_DAYS):
        raise CLOCK_TOO_FAR(days=LONGEST_MOVE_DAYS)
    _advance(now, {})


def close_day(*, settlements: Mapping[str, Decimal]) -> date:
    """Close the trade date, and move the clock to the same time on the next. Returns the date closed."""
    now = clock.now()
    day = book_date(now)
    closing.enter_settlements(trade_date=day, settlements=settlements)
    later = now + timedelta(days=1)
    while book_date(later) <= day or is_weekend(later):
        later += timedelta(days=1)
    _advance(later, settlements)
    return day


def next_lively_moment(after: datetime) -> datetime:
    """The first time at which the grains, where the demo starts, are open and will stay so for a while."""
    rules = rulebook()
    corn = rules.products["ZCE"]
    moment = rules.next_open(corn, after)
    while not rules.is_open(corn, moment + SESSION_LEFT):
        moment = rules.next_open(corn, moment + SESSION_LEFT)
    return moment


def price_passed_days(*, until: datetime) -> None:
    """Give the days that the exchange will not live through their last prices as settlement prices."""
    needed = {
        *Position.objects.values_list("contract", flat=True).distinct(),
        *Fill.objects.filter(posted_on=None).values_list("contract", flat=True).distinct(),
    }
    marks = {code: quote.mark for code, quote in prices.latest(needed).items() if quote.mark is not None}
    day = closing.first_open_day()
    while day < book_date(until):
        prices.record_settlements(trade_date=day, prices=marks)
        day = next_weekday(day)


def _advance(moment: datetime, settlements: Mapping[str, Decimal]) -> None:
    with waiting.asking_simulator():
        control.catch_up()  # If the exchange is away, fail before anything has moved.
        price_passed_days(until=moment)
        clock.move_to(moment)
        time.sleep(clock.SPREAD_SECONDS)
        changed = control.catch_up(settlements=settlements)
    waiting.until_booked(changed)
    waiting.until(lambda: _exchange_has_settled(settlements))
    closing.close_due_days()
    assess_holders(prices.all_latest())


def _exchange_has_settled(settlements: Mapping[str, Decimal]) -> bool:
    rules, now = rulebook(), clock.now()
    for code, quote in prices.all_latest().items():
        contract = rules.contract(code)
        if rules.is_listed(contract, now) and quote.settled_on:
            due = rules.previous_trade_date(contract.product, rules.trade_date(contract.product, now))
            if quote.settled_on < due or quote.settlement != settlements.get(code, quote.settlement):
                return False
    return True
