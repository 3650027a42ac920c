"""The market's own evidence for a jump: other months have moved too, or trading goes on at the new level."""

from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal

from trading.markets.checks.context import Context
from trading.markets.checks.holds import Doubt, Hold
from trading.markets.quote import Quote

RUN_PRICES, RUN_LASTS = 3, timedelta(seconds=2)
"""A jump is believed after so many different prices at the new level, and after this long."""


def another_month_agrees(price: Decimal, good: Quote, context: Context, *, within: Decimal) -> bool:
    """Its own move has passed the check, so it is no fault of the whole feed."""
    moves = _moves_of_months_traded_since(context.now - context.clock_tolerance, good, context)
    return good.settlement is not None and any(abs(price - good.settlement - m) <= within for m in moves)


def extended(hold: Hold, time: datetime, start: Decimal, good: Quote, context: Context) -> Hold:
    """With its price added to the run, if a market could have got there. `start` is the last good price."""
    price, run = hold.price, hold.run
    if not any(abs(price - each) <= context.distances.gap(each) for each in run):
        if not _may_begin_run(hold, start, good, context):
            return hold
        hold, run = replace(hold, run_from=price, run_since=min(time, context.now)), ()
    return replace(hold, run=(*(each for each in run if each != price), price)[-RUN_PRICES:])


def trades_on(hold: Hold, time: datetime, start: Decimal, good: Quote, context: Context) -> bool:
    if len(hold.run) < RUN_PRICES or hold.run[-1] != hold.price or hold.run_since is None:
        return False
    distances, (*_, earlier, previous, price) = context.distances, hold.run
    # A wrong tick in the middle of a real gap must not be the one that is believed.
    is_in_pace = abs(price - previous) <= max(distances.step(previous), 2 * abs(previous - earlier))
    if not is_in_pace or max(time, context.now) - hold.run_since < RUN_LASTS:
        return False
    # Another symbol's price leaps once and stays. A month that collapses alone, as crude did, keeps moving.
    has_leapt = abs(price - start) > distances.margin and distances.is_near(price, hold.run_from)
    return not (has_leapt and _other_months_disagree(price, hold.run_since, good, context))


def _may_begin_run(hold: Hold, start: Decimal, good: Quote, context: Context) -> bool:
    distances, band, price = context.distances, context.binding_band(start, good), hold.price
    if band and hold.doubt is Doubt.BAND:
        # The exchange may have widened the band unannounced. A market leaves it from its limit, or by an
        # ordinary step if the feed is too sparse to show the limit.
        if distances.is_near(price, start):
            return True
        limit = band.low if price < band.low else band.high
        return abs(start - limit) <= distances.step(start) / 2 and distances.is_near(price, limit)
    return hold.doubt is Doubt.JUMP and (
        abs(price - start) <= distances.gap(start)
        or another_month_agrees(price, good, context, within=distances.step(start))
    )


def _other_months_disagree(price: Decimal, since: datetime, good: Quote, context: Context) -> bool:
    """They have traded meanwhile, and none has made a third of this month's move."""
    if good.settlement is None or not (moves := _moves_of_months_traded_since(since, good, context)):
        return False
    return all(abs(move) * 3 < abs(price - good.settlement) for move in moves)


def _moves_of_months_traded_since(moment: datetime, good: Quote, context: Context) -> list[Decimal]:
    moves = context.moves_of_other_months(good)
    return [move for other, move in moves if other.traded_at and other.traded_at > moment]
