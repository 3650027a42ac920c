"""One contract's order book: by price, then time, at the resting order's price (Art. 26, 27)."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from trading.exchange.simulator.state import Market, Ticket
from trading.orders.messages import Standing
from trading.orders.terms import Side, TimeInForce


class Level(NamedTuple):
    price: Decimal
    lots: int
    ticket: Ticket | None = None
    """None for the market maker's."""


class Book:
    """The market maker quotes `depth[n]` lots n + 1 ticks from its centre, is replenished after each
    order, and stands behind members at the same price."""

    def __init__(
        self,
        market: Market,
        tick: Decimal,
        depth: Sequence[int],
        fill: Callable[[Ticket, int, Decimal], None],
        end: Callable[[Ticket, Standing, str], None],
    ) -> None:
        self.market, self.tick = market, tick
        self._depth, self._fill, self._end = depth, fill, end
        self.tickets: list[Ticket] = []

    def levels(self, side: Side) -> list[Level]:
        """One side of the book, best first."""
        members = [
            Level(t.terms.limit_price, t.unfilled, t)
            for t in self._queue(asleep=False)
            if t.terms.side is side and t.terms.limit_price is not None
        ]
        maker = [
            Level(self.market.center - side.sign * self.tick * n, lots)
            for n, lots in enumerate(self._depth, 1)
        ]
        return sorted([*members, *maker], key=lambda level: -side.sign * level.price)

    def best(self, side: Side) -> Level:
        levels = self.levels(side)
        return Level(levels[0].price, sum(level.lots for level in levels if level.price == levels[0].price))

    def enter(self, ticket: Ticket, day: date) -> None:
        if ticket not in self.tickets:
            self.tickets.append(ticket)
        if not ticket.asleep:
            self._match(ticket, day)
        self._wake_stops(day)

    def trade_at(self, price: Decimal, day: date) -> None:
        """The wider market trades here, and so through any order resting at this price or a better one."""
        for side in Side:
            for level in self.levels(side):
                if level.ticket and side.sign * (level.price - price) >= 0:
                    self._fill(level.ticket, level.lots, level.price)
                    self.market.print(level.price, level.lots, day)
        self.market.print(price, 0, day)
        self._wake_stops(day)

    def uncross(self, day: date) -> None:
        """The price may have moved while the market was shut."""
        if self.best(Side.BUY).price >= self.best(Side.SELL).price:
            self.trade_at(self.market.center, day)
        self._wake_stops(day)

    def _match(self, ticket: Ticket, day: date) -> None:
        side, limit, lasting = ticket.terms.side, ticket.terms.limit_price, ticket.terms.time_in_force
        opposite = self.levels(Side.SELL if side is Side.BUY else Side.BUY)
        reachable = [level for level in opposite if limit is None or side.sign * (limit - level.price) >= 0]
        if lasting is not TimeInForce.FOK or sum(level.lots for level in reachable) >= ticket.unfilled:
            for level in reachable:
                if lots := min(level.lots, ticket.unfilled):
                    for party in filter(None, (level.ticket, ticket)):
                        self._fill(party, lots, level.price)
                    self.market.print(level.price, lots, day)
        if ticket.unfilled and (limit is None or lasting in (TimeInForce.IOC, TimeInForce.FOK)):
            self._end(ticket, Standing.CANCELLED, "Not enough lots at the price")

    def _wake_stops(self, day: date) -> None:
        """One stop's trade may set off the next."""
        while ticket := next(filter(self._is_reached, self._queue(asleep=True)), None):
            ticket.asleep = False
            self._match(ticket, day)

    def _is_reached(self, ticket: Ticket) -> bool:
        stop = ticket.terms.stop_price
        return stop is not None and ticket.terms.side.sign * (self.market.last - stop) >= 0

    def _queue(self, *, asleep: bool) -> list[Ticket]:
        self.tickets = [ticket for ticket in self.tickets if ticket.unfilled]
        return sorted((ticket for ticket in self.tickets if ticket.asleep is asleep), key=lambda t: t.place)
