"""One contract's order book: by price, then time, at the resting order's price (Art. 26, 27)."""

from bisect import insort
from collections.abc import Iterator, Sequence
from decimal import Decimal
from heapq import merge
from itertools import groupby, islice, takewhile
from operator import attrgetter, itemgetter
from typing import NamedTuple, Protocol, cast

from trading.exchange.simulator.price_limits import Status
from trading.exchange.simulator.state import Market, Ticket
from trading.orders.messages import ExchangeStatus
from trading.orders.terms import Side, TimeInForce


class Level(NamedTuple):
    price: Decimal
    lots: int
    ticket: Ticket | None = None
    """None for the market maker's."""


class Floor(Protocol):
    """What a book asks of its venue."""

    protection_ticks: int | None

    def status(self, code: str) -> Status: ...
    def print(self, code: str, price: Decimal, lots: int) -> None: ...
    def fill(self, ticket: Ticket, lots: int, price: Decimal) -> None: ...
    def end(self, ticket: Ticket, status: ExchangeStatus, text: str) -> None: ...


class Book:
    """The market maker quotes `depth[n]` lots n + 1 ticks from its centre and inside the band, is
    replenished after each order, and stands behind members at the same price."""

    def __init__(self, market: Market, tick: Decimal, depth: Sequence[int], floor: Floor) -> None:
        self.market, self.tick = market, tick
        self._depth, self._floor = depth, floor
        self.tickets: dict[int, Ticket] = {}
        """Those that are working, by id."""
        self._resting: dict[Side, list[Ticket]] = {side: [] for side in Side}
        self._waiting: list[Ticket] = []
        """Stops that are asleep and orders that are parked, in the order of their places."""
        self.was_held_up = True
        """Something may have come while the market did not trade."""

    def levels(self, side: Side) -> Iterator[Level]:
        """One side of the book, best first. Nothing may trade until it has been read."""
        band = None if self.market.unbounded else self._floor.status(self.market.contract).band
        members = (Level(_limit(ticket), ticket.unfilled, ticket) for ticket in self._resting[side])
        maker = (
            Level(price, lots)
            for n, lots in enumerate(self._depth, 1)
            for price in [self.market.center - side.sign * self.tick * n]
            if band is None or band.holds(price)
        )
        return merge(members, maker, key=itemgetter(0), reverse=side is Side.BUY)

    def depth(self, side: Side, most: int) -> list[Level]:
        """The best prices, each with all its lots."""
        by_price = islice(groupby(self.levels(side), itemgetter(0)), most)
        return [Level(price, sum(level.lots for level in levels)) for price, levels in by_price]

    def enter(self, ticket: Ticket) -> None:
        """A new ticket, or an amended one with its new place."""
        self.remove(ticket)
        ticket.parked = not ticket.asleep
        self.keep(ticket)
        self._run()

    def keep(self, ticket: Ticket) -> None:
        self.tickets[ticket.id] = ticket
        if ticket.asleep or ticket.parked:
            insort(self._waiting, ticket, key=attrgetter("place"))
        else:
            sign = ticket.terms.side.sign
            insort(self._resting[ticket.terms.side], ticket, key=lambda t: (-sign * _limit(t), t.place))

    def remove(self, ticket: Ticket) -> None:
        if self.tickets.pop(ticket.id, None):
            is_waiting = ticket.asleep or ticket.parked
            (self._waiting if is_waiting else self._resting[ticket.terms.side]).remove(ticket)

    def trade_at(self, price: Decimal, lots: int) -> None:
        """The wider market trades here, and so through any order resting at this price or a better one."""
        for side in Side if self._is_trading() else ():
            for level in self._as_far_as(side, price):
                if level.ticket:
                    self._floor.fill(level.ticket, level.lots, level.price)
                    self.market.volume += level.lots
        self._floor.print(self.market.contract, price, lots)
        self._run()

    def uncross(self) -> None:
        """Orders may have come, and the price moved, while nothing matched."""
        self.was_held_up = False
        self._run()
        bid, ask = (next(self.levels(side), None) for side in Side)
        if bid and ask and bid.price >= ask.price and self._is_trading():
            self.trade_at(self.market.center, 0)

    def _run(self) -> None:
        """Match what waits, in its order. One stop's trade may set off the next, or halt the market."""
        while (ticket := next(filter(self._is_due, self._waiting), None)) and self._is_trading():
            self.remove(ticket)
            ticket.asleep = ticket.parked = False
            self._match(ticket)

    def _match(self, ticket: Ticket) -> None:
        self._protect(ticket)
        side, limit, lasting = ticket.terms.side, ticket.limit, ticket.terms.time_in_force
        reachable, within_reach = [], 0
        for level in self.levels(Side.SELL if side is Side.BUY else Side.BUY):
            if within_reach >= ticket.unfilled or (
                limit is not None and side.sign * (limit - level.price) < 0
            ):
                break
            reachable.append(level)
            within_reach += level.lots
        if lasting is not TimeInForce.FOK or within_reach >= ticket.unfilled:
            for level in reachable:
                if lots := min(level.lots, ticket.unfilled):
                    for party in filter(None, (level.ticket, ticket)):
                        self._floor.fill(party, lots, level.price)
                    self._floor.print(self.market.contract, level.price, lots)
        if ticket.unfilled and (limit is None or lasting in (TimeInForce.IOC, TimeInForce.FOK)):
            self._floor.end(ticket, ExchangeStatus.CANCELLED, "Not enough lots at the price")
        elif ticket.unfilled:
            self.keep(ticket)

    def _protect(self, ticket: Ticket) -> None:
        """As at CME: a market order gets a limit some way past the best price, and a stop past its own."""
        if self._floor.protection_ticks is None or ticket.limit is not None:
            return
        side, start = ticket.terms.side, ticket.terms.stop_price
        if start is None and (best := next(self.levels(Side.SELL if side is Side.BUY else Side.BUY), None)):
            start = best.price
        if start is not None:
            ticket.protection = start + side.sign * self.tick * self._floor.protection_ticks

    def _as_far_as(self, side: Side, price: Decimal) -> list[Level]:
        return list(takewhile(lambda level: side.sign * (level.price - price) >= 0, self.levels(side)))

    def _is_due(self, ticket: Ticket) -> bool:
        if ticket.asleep and (stop := ticket.terms.stop_price) is not None:
            return ticket.terms.side.sign * (self.market.last - stop) >= 0
        return ticket.parked

    def _is_trading(self) -> bool:
        trades = self._floor.status(self.market.contract).phase.trades
        self.was_held_up |= not trades
        return trades


def _limit(ticket: Ticket) -> Decimal:
    """Only an order with a limit price rests."""
    return cast(Decimal, ticket.limit)
