"""A feed's quote and the last good one give the quote to publish."""

from dataclasses import replace
from typing import Any

from trading.markets.checks.context import Context
from trading.markets.checks.distances import level
from trading.markets.checks.holds import Kind
from trading.markets.checks.settlements import band_hold, settlement_hold
from trading.markets.checks.trades import market_hold
from trading.markets.quote import Quote, book_side


def check(quote: Quote, before: Quote | None, context: Context) -> Quote:
    """The settlement price, the band and the market are judged apart. A held one keeps its old value."""
    before = before or _blank(quote, context)
    settlement = settlement_hold(quote, before, context)
    is_older = quote.settled_on and before.settled_on and quote.settled_on < before.settled_on
    source = before if settlement or is_older or quote.settlement is None else quote
    news = _settlement(source, before, context)
    band = band_hold(quote, _with(before, news), context)
    news |= _announcement(quote, before, is_band_held=band is not None)
    good = _with(before, news)
    taken = _in_order(_with(quote, news), before, context)
    market = market_hold(taken, good, before, context)

    if not (holds := tuple(each for each in (market, settlement, band) if each)):
        return _believed(taken, context)
    is_held = market is not None or (settlement is not None and _would_mark(quote, taken, before))
    result = good if market else _believed(taken, context)
    return replace(result, held=is_held, holds=holds, offered=quote)


def trust(quote: Quote, before: Quote | None, context: Context) -> Quote:
    """The same with no check, for a price that a sandbox's control has set."""
    before = before or _blank(quote, context)
    return _in_order(_with(quote, _settlement(quote, before, context)), before, context)


def _would_mark(offered: Quote, taken: Quote, before: Quote) -> bool:
    """Whether a held settlement price is the newest price: no trade has come with it or since."""
    is_of_an_earlier_day = offered.settled_on and taken.traded_on and offered.settled_on < taken.traded_on
    has_traded_since = before.hold(Kind.SETTLEMENT) and not before.held
    return not (is_of_an_earlier_day or has_traded_since or taken.traded_at != before.traded_at)


def _blank(quote: Quote, context: Context) -> Quote:
    return Quote(contract=quote.contract, time=min(quote.time, context.now), received_at=quote.received_at)


def _with(quote: Quote, values: dict[str, Any]) -> Quote:
    """Most quotes change none of them, and comparing costs less than copying."""
    is_same = all(getattr(quote, name) == value for name, value in values.items())
    return quote if is_same else replace(quote, **values)


def _settlement(source: Quote, before: Quote, context: Context) -> dict[str, Any]:
    day = source.settled_on
    values: dict[str, Any] = {"settlement": source.settlement, "settled_on": day}
    if day == before.settled_on:
        return values | {"prior_settlement": before.prior_settlement}
    is_next = day is not None and context.day_before(day) == before.settled_on
    return values | {
        "prior_settlement": before.settlement if is_next else None,
        "traded_since_settlement": source.traded_since_settlement,
    }


def _announcement(quote: Quote, before: Quote, *, is_band_held: bool) -> dict[str, Any]:
    values = {name: getattr(quote, name) for name in ("announced_on", "phase", "unlimited")}
    if is_band_held and before.announced_on != quote.announced_on:
        return values | {"band_low": None, "band_high": None}
    source = before if is_band_held else quote
    return values | {"band_low": source.band_low, "band_high": source.band_high}


def _in_order(quote: Quote, before: Quote, context: Context) -> Quote:
    """Work out whether the last trade or the settlement price came last, which no feed says."""
    is_live = context.is_open and quote.traded_on in (None, context.session.trade_date)
    is_same_day = quote.settled_on == before.settled_on
    if quote.last is None:
        is_trade = False
    elif is_live:
        is_trade = (quote.last, quote.traded_on) != (
            before.last,
            before.traded_on,
        ) or quote.volume > before.volume
    else:  # After the bell a new settlement price is last, and some feeds give it as a trade too.
        is_trade = is_same_day and quote.last not in (before.last, quote.settlement)
    has_traded = is_trade or quote.traded_since_settlement or (is_same_day and before.traded_since_settlement)
    traded_at = quote.time if is_trade else before.traded_at
    return _with(quote, {"traded_since_settlement": has_traded, "traded_at": traded_at})


def _believed(quote: Quote, context: Context) -> Quote:
    """Leave out a bid or ask that is nowhere near the market, and a date to come that staff have accepted."""
    changes: dict[str, Any] = {}
    if (market := level(quote)) is not None:
        for name, price in (("bid", quote.bid), ("ask", quote.ask)):
            if price is not None and abs(price - market) > context.distances.gap(market):
                changes |= book_side(name, [])
    if quote.time > (latest := context.now + context.clock_tolerance):
        changes |= {"time": context.now, "traded_at": quote.traded_at and min(quote.traded_at, context.now)}
    if quote.traded_on and quote.traded_on > context.session.trade_date:
        changes["traded_on"] = min(
            quote.traded_on, context.rules.trade_date(context.contract.product, latest)
        )
    return _with(quote, changes)
