"""What an order would do at once, by the quote and by the account's own resting orders."""

from decimal import Decimal

from trading.markets.limits.bands import Band
from trading.markets.quote import Quote
from trading.orders.entry.context import PreTradeCheck
from trading.orders.messages import RequestType
from trading.orders.models import Instruction
from trading.orders.terms import OrderType, Side, Terms, TimeInForce

FAR_THROUGH_PERCENT, FAR_THROUGH_TICKS = 1, 10


def best_price(quote: Quote | None, side: Side) -> Decimal | None:
    """Where an order on this side would trade first."""
    if quote is None:
        return None
    best = quote.ask if side is Side.BUY else quote.bid
    return quote.mark if best is None else best


def entry_prices(check: PreTradeCheck) -> list[Decimal]:
    """The prices between which it can be expected to fill."""
    terms, best = check.terms, best_price(check.quote, check.terms.side)
    known = [terms.limit_price, terms.stop_price]
    if terms.type is OrderType.MARKET:
        known += [check.quote.mark if check.quote else None, best]
    elif (through := _distance_through(check)) is not None and through > 0:
        known.append(best)
    return [price for price in known if price is not None]


def is_far_through(check: PreTradeCheck) -> bool:
    through, best = _distance_through(check), best_price(check.quote, check.terms.side)
    if through is None or best is None:
        return False
    ticks = FAR_THROUGH_TICKS * check.contract.product.tick_size
    return through > max(ticks, abs(best) * FAR_THROUGH_PERCENT / 100)


def is_locked(quote: Quote, band: Band, *, long: bool) -> bool:
    """At the limit, with orders only on the side that wants out."""
    if quote.mark is None:
        return False
    if long:
        return quote.bid is None and quote.ask is not None and quote.mark <= band.low
    return quote.ask is None and quote.bid is not None and quote.mark >= band.high


def waits_for_band(check: PreTradeCheck) -> bool:
    """Whether it is a lasting exit that the market cannot reach today. Never one that was sent."""
    terms, band = check.terms, check.market.band
    lasts = terms.time_in_force in (TimeInForce.GTC, TimeInForce.GTD)
    if not (check.closing and lasts and band and terms.type in (OrderType.STOP, OrderType.LIMIT)):
        return False
    rises, price = _trigger(terms)
    return (check.may_wait or not check.is_amendment) and (price > band.high if rises else price < band.low)


def can_both_trade(first: Terms, second: Terms) -> bool:
    """Unless one waits for a rise and the other for a fall to a lower price, one move reaches both."""
    (rises, high), (also_rises, low) = sorted(map(_trigger, (first, second)), reverse=True)
    return rises == also_rises or low >= high


def crossed_orders(check: PreTradeCheck) -> list[int]:
    """The ids of the account's own limit orders that this one would trade with."""
    terms = check.terms
    opposite = [o for o in check.others if o.side is not terms.side and o.type is OrderType.LIMIT and o.lots]
    if not opposite or terms.type.has_stop:
        return []
    reach = terms.limit_price if terms.type.has_limit else last_level(check.quote, terms)
    limits = [(each.order_id, each.limit_price) for each in opposite]
    if amending := [each.order_id for each in opposite if each.amending]:
        asked = Instruction.objects.filter(
            order__in=amending, ask=RequestType.AMEND, state__in=Instruction.LIVE
        )
        limits += asked.values_list("order", "limit_price")
    return sorted(
        {
            order_id
            for order_id, limit in limits
            if order_id and limit is not None and reach is not None and terms.side.sign * (reach - limit) >= 0
        }
    )


def _distance_through(check: PreTradeCheck) -> Decimal | None:
    """How far a limit order's price is past the best price on the other side."""
    terms, best = check.terms, best_price(check.quote, check.terms.side)
    if terms.type.has_stop or terms.limit_price is None or best is None:
        return None
    return terms.side.sign * (terms.limit_price - best)


def _trigger(terms: Terms) -> tuple[bool, Decimal]:
    """Whether it waits for a rise, and to what price."""
    price = terms.stop_price if terms.type.has_stop else terms.limit_price
    return (terms.side is Side.BUY) == terms.type.has_stop, price or Decimal(0)


def last_level(quote: Quote | None, terms: Terms) -> Decimal | None:
    """How far into the quoted book a market order goes."""
    price = best_price(quote, terms.side)
    if quote:
        is_buy = terms.side is Side.BUY
        lots, deeper = (quote.ask_size, quote.deeper_asks) if is_buy else (quote.bid_size, quote.deeper_bids)
        for level in (deeper or "").split():
            if lots < terms.quantity:
                written, size = level.split("x")
                price, lots = Decimal(written), lots + int(size)
    return price
