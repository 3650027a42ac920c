"""The check of a settlement price, and of a band that the exchange announces."""

from datetime import date
from decimal import Decimal

from trading.markets.checks.context import Context, doubt_of_far
from trading.markets.checks.distances import level
from trading.markets.checks.holds import Doubt, Hold, Kind
from trading.markets.quote import Quote

WIDEST_BAND_GAPS = 3
"""No real band is wider than so many of the largest gap."""


def settlement_hold(quote: Quote, good: Quote, context: Context) -> Hold | None:
    day, price = quote.settled_on, quote.settlement
    if price is None or (day, price) == (good.settled_on, good.settlement):
        return None
    begun = next(context.contract.product.hours.opened_before(context.now + context.clock_tolerance))
    if day and day > begun.trade_date:
        return Hold(kind=Kind.SETTLEMENT, doubt=Doubt.DATE, price=price)
    doubt = _doubt(price, day or begun.trade_date, good, context)
    if not doubt or context.is_accepted(Kind.SETTLEMENT, price):
        return None
    return Hold(kind=Kind.SETTLEMENT, doubt=doubt, price=price)


def _doubt(price: Decimal, day: date, good: Quote, context: Context) -> Doubt | None:
    distances, market = context.distances, level(good)
    if market is None:
        return context.doubt_of_first(price)
    if abs(price - market) <= distances.slack(market):
        return None
    band, has_traded = context.band_of(day, good), good.traded_on == day
    if band and not band.holds(price):
        return Doubt.UNIT if doubt_of_far(price, market) is Doubt.UNIT else Doubt.BAND
    if band and (price in band or not has_traded):
        return None
    # On a day with trades, yesterday's settlement price says nothing of today's.
    settled = [] if has_traded and good.settled_on != day else [good.settlement, good.prior_settlement]
    if any(distances.is_near(price, each) for each in (market, *settled)):
        return None
    if good.settlement is None:
        is_plausible = not has_traded and abs(price - market) <= distances.gap(market)
    else:
        expected = (good.settlement + move for _other, move in context.moves_of_other_months(good))
        is_plausible = not has_traded and any(distances.is_near(price, each) for each in expected)
    return None if is_plausible else doubt_of_far(price, market)


def doubt_of_past(price: Decimal, good: Quote | None, context: Context) -> Doubt | None:
    """A settlement price that was missed has no market beside it, so it may be up to a gap away."""
    given = (level(good) if good else None, context.evidence.last_settlement(context.contract.code))
    if not (known := [each for each in given if each is not None]):
        return context.doubt_of_first(price)
    distances = context.distances
    is_plausible = any(
        distances.is_near(price, each)
        or (abs(price - each) <= distances.gap(each) and doubt_of_far(price, each) is Doubt.JUMP)
        for each in known
    )
    return None if is_plausible else doubt_of_far(price, known[0])


def band_hold(quote: Quote, good: Quote, context: Context) -> Hold | None:
    """A band must hold the settlement price or the market, and be no wider than a band can be."""
    low, high = quote.band_low, quote.band_high
    if low is None or high is None or (low, high) == (good.band_low, good.band_high):
        return None
    known = [each for each in (level(good), good.settlement, good.prior_settlement) if each is not None]
    distances = context.distances
    if known:
        is_plausible = low < high and any(
            low - distances.slack(each) <= each <= high + distances.slack(each)
            and high - low <= WIDEST_BAND_GAPS * distances.gap(each)
            for each in known
        )
    else:
        is_plausible = low < high and not context.doubt_of_first((low + high) / 2)
    if is_plausible or low in context.evidence.accepted(context.contract.code, Kind.BAND):
        return None
    return Hold(kind=Kind.BAND, doubt=Doubt.JUMP, price=low)
