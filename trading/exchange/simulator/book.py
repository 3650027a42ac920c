"""One contract's order book: by price, then time, at the resting order's price (Art. 26, 27)."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple, Protocol

from trading.exchange.simulator.referee import Status
from trading.exchange.simulator.state import Market, Ticket
from trading.orders.messages import Standing
from trading.orders.terms import Side, TimeInForce


class Level(NamedTuple):
    price: Decimal
    lots: int
    ticket: Ticket | None = None
    """None for the market maker's."""


class Floor(Protocol):
    """What a book asks of its venue."""

    def status(self, code: str) -> Status: ...
    def print(self, code: str, price: Decimal, lots: int) -> None: ...
    def fill(self, ticket: Ticket, lots: int, price: Decimal) -> None: ...
    def end(self, ticket: Ticket, standing: Standing, text: str) -> None: ...


class Book:
    """The market maker quotes `depth[n]` lots n + 1 ticks from its centre and inside the band, is
    replenished after each order, and stands behind members at the same price."""

    def __init__(self, market: Market, tick: Decimal, depth: Sequence[int], floor: Floor) -> None:
        self.market, self.tick = market, tick
        self._depth, self._floor = depth, floor
        self.tickets: list[Ticket] = []
        self.was_held_up = True
        """Something may have come while the market did not trade."""

    def levels(self, side: Side) -> list[Level]:
        """One side of the book, best first."""
        band = self._floor.status(self.market.contract).band
        members = [
            Level(t.terms.limit_price, t.unfilled, t)
            for t in self._queue(lambda t: t.terms.side is side and not (t.asleep or t.parked))
            if t.terms.limit_price is not None
        ]
        maker = [
            Level(price, lots)
            for n, lots in enumerate(self._depth, 1)
            for price in [self.market.center - side.sign * self.tick * n]
            if self.market.unbounded or band is None or band.holds(price)
        ]
        return sorted([*members, *maker], key=lambda level: -side.sign * level.price)

    def depth(self, side: Side, most: int) -> list[Level]:
        """The best prices, each with all its lots."""
        lots: dict[Decimal, int] = {}
        for level in self.levels(side):
            lots[level.price] = lots.get(level.price, 0) + level.lots
        return [Level(*each) for each in lots.items()][:most]

    def enter(self, ticket: Ticket) -> None:
        if not any(each is ticket for each in self.tickets):
            self.tickets.append(ticket)
        ticket.parked = not ticket.asleep
        self._run()

    def trade_at(self, price: Decimal, lots: int) -> None:
        """The wider market trades here, and so through any order resting at this price or a better one."""
        for side in Side if self._is_trading() else ():
            for level in self.levels(side):
                if level.ticket and side.sign * (level.price - price) >= 0:
                    self._floor.fill(level.ticket, level.lots, level.price)
                    self.market.volume += level.lots
        self._floor.print(self.market.contract, price, lots)
        self._run()

    def uncross(self) -> None:
        """Orders may have come, and the price moved, while nothing matched."""
        self.was_held_up = False
        self._run()
        bids, asks = (self.levels(side) for side in Side)
        if bids and asks and bids[0].price >= asks[0].price and self._is_trading():
            self.trade_at(self.market.center, 0)

    def _run(self) -> None:
        """Match what waits, in its order. One stop's trade may set off the next, or halt the market."""
        while (ticket := next(iter(self._queue(self._is_due)), None)) and self._is_trading():
            ticket.asleep = ticket.parked = False
            self._match(ticket)

    def _match(self, ticket: Ticket) -> None:
        side, limit, lasting = ticket.terms.side, ticket.terms.limit_price, ticket.terms.time_in_force
        opposite = self.levels(Side.SELL if side is Side.BUY else Side.BUY)
        reachable = [level for level in opposite if limit is None or side.sign * (limit - level.price) >= 0]
        if lasting is not TimeInForce.FOK or sum(level.lots for level in reachable) >= ticket.unfilled:
            for level in reachable:
                if lots := min(level.lots, ticket.unfilled):
                    for party in filter(None, (level.ticket, ticket)):
                        self._floor.fill(party, lots, level.price)
                    self._floor.print(self.market.contract, level.price, lots)
        if ticket.unfilled and (limit is None or lasting in (TimeInForce.IOC, TimeInForce.FOK)):
            self._floor.end(ticket, Standing.CANCELLED, "Not enough lots at the price")

    def _is_due(self, ticket: Ticket) -> bool:
        if ticket.asleep and (stop := ticket.terms.stop_price) is not None:
            return ticket.terms.side.sign * (self.market.last - stop) >= 0
        return ticket.parked

    def _is_trading(self) -> bool:
        trades = self._floor.status(self.market.contract).phase.trades
        self.was_held_up |= not trades
        return trades

    def _queue(self, wanted: Callable[[Ticket], bool]) -> list[Ticket]:
        found = [ticket for ticket in self.tickets if wanted(ticket)]
        if not all(ticket.unfilled for ticket in found):
            self.tickets = [ticket for ticket in self.tickets if ticket.unfilled]
        return sorted((ticket for ticket in found if ticket.unfilled), key=lambda ticket: ticket.place)
