"""What `control` asks for, done to the venue."""

from collections.abc import Callable, Mapping
from decimal import Decimal

from trading.exchange.simulator.venue import Refused, Venue


def set_price(
    venue: Venue,
    contract: str,
    price: Decimal,
    previous_settlement: Decimal | None = None,
    locked: bool = False,
) -> None:
    if not venue.listed(contract).product.on_tick(price):
        raise Refused("The price is off the tick")
    market = venue.book(contract, price).market
    market.anchor, market.unbounded = price, not locked
    if previous_settlement is not None:  # The product's day starts afresh.
        market.settlement, market.window = previous_settlement, []
        for month in venue.months(contract):
            month.stages = []
    venue.move(contract, price)
    venue.advance(venue.now)


def catch_up(venue: Venue, settlements: Mapping[str, Decimal]) -> None:
    for code, price in settlements.items():
        book = venue.book(code, price)
        book.market.settle(price, book.market.settled_on)
        book.market.anchor = book.market.center = round(price / book.tick) * book.tick
        book.market.unbounded = True
        venue.moved.add(code)
    venue.advance(venue.now)


def statuses(venue: Venue) -> dict[str, list[object]]:
    return {code: [phase, band and band.high] for code in venue.books for phase, band in [venue.status(code)]}


COMMANDS: dict[str, Callable[..., object]] = {
    "statuses": statuses,
    "set_price": set_price,
    "catch_up": catch_up,
    "correct": Venue.correct,
}
