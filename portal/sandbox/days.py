"""The controls that move the business clock."""

import time
from collections.abc import Iterator, Mapping
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.conf import settings
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import book_date, is_weekend, next_weekday
from accounts.core.refusals import Reason
from portal.sandbox import waiting
from portal.sandbox.market import run_ladder
from trading.exchange.checking.vouching import EVERY_CONTRACT, vouching_for
from trading.exchange.simulator import control
from trading.expiry import close_outs
from trading.markets import prices
from trading.markets.contracts import Contract
from trading.markets.limits.phases import Phase
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders.entry.context import find_contract
from trading.orders.models import Fill
from trading.positions.margin import Level
from trading.positions.models import Position
from trading.risk.models import MarginCall
from trading.settlement import day_close
from trading.settlement.models import DayClose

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
    _pass_time(now, {})


def close_day(*, settlements: Mapping[str, Decimal]) -> date:
    """Close the trade date, and move the clock to the same time on the next. Returns the date closed."""
    now = clock.now()
    day = book_date(now)
    day_close.enter_settlements(trade_date=day, settlements=settlements)
    later = now + timedelta(days=1)
    while book_date(later) <= day or is_weekend(later):
        later += timedelta(days=1)
    _pass_time(later, _by_symbol(settlements))
    return day


def next_lively_moment(after: datetime) -> datetime:
    """The first time at which the grains, which the demo shows first, are open and not about to close."""
    rules = rulebook()
    corn = rules.products["ZCE"]
    moment = rules.next_open(corn, after)
    while not rules.is_open(corn, moment + SESSION_LEFT):
        moment = rules.next_open(corn, moment + SESSION_LEFT)
    return moment


def price_passed_days(*, until: datetime) -> None:
    """Record the last prices as the settlement prices of the days that the clock skips."""
    needed = {
        *Position.objects.values_list("contract", flat=True).distinct(),
        *Fill.objects.filter(posted_on=None).values_list("contract", flat=True).distinct(),
    }
    marks = {code: quote.mark for code, quote in prices.all_latest().items() if quote.mark is not None}
    day = day_close.first_open_day()
    if day < book_date(until):
        DayClose.objects.get_or_create(trade_date=day)  # The books begin here, even with no account yet.
    while day < book_date(until):
        prices.record_settlements(trade_date=day, prices=marks)
        day, marks = next_weekday(day), {code: marks[code] for code in needed & marks.keys()}


def _by_symbol(settlements: Mapping[str, Decimal]) -> dict[str, Decimal]:
    """The settlement prices by exchange symbol, without LME contracts that are no longer listed."""
    contracts = {find_contract(code): price for code, price in settlements.items()}
    return {
        c.symbol: price
        for c, price in contracts.items()
        if not c.prompt or rulebook().is_listed(c, clock.now())
    }


def _pass_time(until: datetime, settlements: Mapping[str, Decimal]) -> None:
    """Move the clock, stopping at each deadline so that forced closes happen when they would have."""
    today = book_date(clock.now())
    while True:
        moment = min([until, *_deadlines_ahead()])
        is_next_day = book_date(moment) > today
        _advance(moment, settlements if is_next_day else {})
        if moment == until:
            return
        settlements = {} if is_next_day else settlements


def _deadlines_ahead() -> list[datetime]:
    rules, now = rulebook(), clock.now()
    sides = Position.objects.annotate(long=Q(lots__gt=0)).values_list("contract", "long").distinct()
    calls = MarginCall.objects.filter(status=MarginCall.Status.OPEN, standing=Level.LIQUIDATE)
    times = [
        *(rules.deadlines(rules.contract(code), now, long=long).close_out for code, long in sides),
        *calls.values_list("closes_from", flat=True),
    ]
    return [each for each in times if each and each > now]


def _advance(moment: datetime, settlements: Mapping[str, Decimal]) -> None:
    rules = rulebook(fresh=True)
    contracts = map(rules.contract, _followed())
    symbols = {each.symbol for each in contracts if rules.is_listed(each, clock.now())}
    with vouching_for(EVERY_CONTRACT):
        with waiting.asking_simulator():
            control.catch_up()  # If the simulator is down, fail before anything has moved.
            price_passed_days(until=moment)
            clock.move_to(max(moment, clock.now()))
            time.sleep(clock.SPREAD_SECONDS)
            changed = control.catch_up(settlements=settlements)
        waiting.until_booked(changed)
        waiting.until(lambda: _exchange_has_settled(symbols, settlements))
    day_close.close_due_days()
    with waiting.asking_simulator():  # The close may have expanded a limit.
        waiting.until(lambda: _exchange_has_announced(symbols))
    close_outs.sweep()
    run_ladder(Position.objects.all())


def _followed() -> list[str]:
    """The contracts whose prices will follow the simulated exchange."""
    if not settings.PRICES_ON_DEMAND:
        return list(prices.all_latest())
    quotes = prices.all_latest() if waiting.are_prices_simulated() else {}
    return [code for code, quote in quotes.items() if prices.is_fresh(quote)]


def _on_screen(symbols: set[str]) -> Iterator[tuple[Contract, Quote | None]]:
    rules, now = rulebook(), clock.now()
    listed = [contract for symbol in symbols if rules.is_listed(contract := rules.resolve(symbol, now), now)]
    quotes = prices.latest(contract.code for contract in listed)
    return ((contract, quotes.get(contract.code)) for contract in listed)


def _exchange_has_settled(symbols: set[str], settlements: Mapping[str, Decimal]) -> bool:
    rules, now = rulebook(), clock.now()
    for contract, quote in _on_screen(symbols):
        due = rules.previous_trade_date(contract.product, rules.trade_date(contract.product, now))
        if quote is None or (quote.settled_on and quote.settled_on < due):
            return False
        if quote.settlement != settlements.get(contract.symbol, quote.settlement):
            return False
    return True


def _exchange_has_announced(symbols: set[str]) -> bool:
    statuses = control.statuses()
    return all(
        quote is None or contract.symbol not in statuses or _agrees(quote, *statuses[contract.symbol])
        for contract, quote in _on_screen(symbols)
    )


def _agrees(quote: Quote, phase: object, band_high: object) -> bool:
    if settings.PRICES_ON_DEMAND:  # The WebAPI tells no band, and fewer phases.
        return quote.phase.trades == Phase(str(phase)).trades
    return (quote.phase, quote.band_high) == (phase, band_high)
