"""The check of the last trade with its bid and ask."""

from dataclasses import replace
from decimal import Decimal

from trading.markets.checks import runs
from trading.markets.checks.context import Context, doubt_of_far
from trading.markets.checks.distances import level
from trading.markets.checks.holds import Doubt, Hold, Kind
from trading.markets.quote import Quote


def market_hold(quote: Quote, good: Quote, before: Quote, context: Context) -> Hold | None:
    """`before` is the last good quote, and `good` is that with the settlement price and band now in force."""
    is_trade = _is_new_trade(quote, good)
    if (price := quote.last if is_trade else level(quote)) is None:
        return None
    known = [level(before), level(good)]
    if not is_trade:
        known.append(good.mark)
    elif good.traded_on == context.session.trade_date:
        known.append(good.last)
    start = min((each for each in known if each is not None), key=lambda e: abs(price - e), default=None)

    if _is_misdated(quote, good, context, is_trade=is_trade):
        doubt: Doubt | None = Doubt.DATE
    elif _is_at_odds(quote, price, context):
        doubt = Doubt.BOOK
    elif start is None:
        doubt = context.doubt_of_first(price)
    else:
        doubt = _doubt_of_move(quote, price, start, good, context)
    if not doubt or _is_confirmed(price, doubt, start, good, context):
        return None

    earlier = before.hold(Kind.MARKET) or Hold(kind=Kind.MARKET, doubt=doubt, price=price)
    hold = replace(earlier, doubt=doubt, price=price)
    if start is None or doubt in (Doubt.DATE, Doubt.BOOK):
        return hold
    hold = runs.extended(hold, quote.time, start, good, context)
    return None if runs.trades_on(hold, quote.time, start, good, context) else hold


def _is_new_trade(quote: Quote, good: Quote) -> bool:
    """Not an old trade in a first snapshot, which marks nothing since a settlement has followed it."""
    if quote.last is None or (quote.last == good.last and quote.mark == good.mark):
        return False
    return not quote.is_settled or (good.last is not None and quote.last != good.last)


def _is_misdated(quote: Quote, good: Quote, context: Context, *, is_trade: bool) -> bool:
    day, latest = quote.traded_on, context.now + context.clock_tolerance
    if quote.time > latest or (day and day > context.rules.trade_date(context.contract.product, latest)):
        return True
    if not is_trade or good.last is None or quote.last == quote.settlement:
        return False
    is_of_an_earlier_day = day is not None and good.traded_on is not None and day < good.traded_on
    return is_of_an_earlier_day or quote.time < (good.traded_at or quote.time) - context.clock_tolerance


def _is_at_odds(quote: Quote, price: Decimal, context: Context) -> bool:
    """Only while orders match: before the open and in a halt, a book may be crossed."""
    if not quote.phase.trades:
        return False
    bid, ask, slack = quote.bid, quote.ask, context.distances.slack(price)
    if bid is not None and ask is not None and bid > ask and not context.is_open:
        return False
    return (bid is not None and bid > price + slack) or (ask is not None and ask < price - slack)


def _doubt_of_move(
    quote: Quote, price: Decimal, start: Decimal, good: Quote, context: Context
) -> Doubt | None:
    if price == start:
        return None
    is_near, band = context.distances.is_near(price, start), context.binding_band(start, good)
    if not is_near and doubt_of_far(price, start) is Doubt.UNIT:
        return Doubt.UNIT
    if band and not band.holds(price):
        return Doubt.BAND
    if is_near:
        return None
    # Inside the band it is enough to be exactly at a limit, or to be a trade inside a tight book.
    bid, ask = quote.bid, quote.ask
    is_in_its_book = bid is not None and ask is not None and ask - bid <= context.distances.slack(price)
    return None if band and (price in band or is_in_its_book) else Doubt.JUMP


def _is_confirmed(price: Decimal, doubt: Doubt, start: Decimal | None, good: Quote, context: Context) -> bool:
    """By staff, by a fill of ours, or by another month."""
    if context.is_accepted(Kind.MARKET, price):
        return True
    slack = context.distances.slack(price)
    fills = () if doubt is Doubt.DATE else context.evidence.fills(context.contract.code)
    if any(
        abs(price - fill) <= (slack if start is None else min(slack, abs(start - fill))) for fill in fills
    ):
        return True
    return doubt is Doubt.JUMP and runs.another_month_agrees(price, good, context, within=slack)
