"""Replaying a position's trades, some of which were later reversed or replaced."""

from decimal import Decimal
from typing import NamedTuple

from trading.positions import fifo
from trading.positions.fifo import Lots


class Trade(NamedTuple):
    id: int
    lots: int
    price: Decimal
    reverses: int | None = None
    replaces: int | None = None


class Replay:
    """Trades queue by their ids, in whatever order they are played.

    A reversed trade is as if it had never been, and its replacement takes its place in the queue.
    """

    def __init__(self) -> None:
        self.open_lots: list[Lots] = []
        self._realized = Decimal(0)
        self._places: dict[int, Lots] = {}
        self._place_of: dict[int, int] = {}
        self._last_place = -1

    def play(self, trade: Trade) -> Decimal:
        """Return the change in realised points."""
        before = self._realized
        undone = trade.reverses or trade.replaces
        place = self._place_of[trade.id] = self._place_of[undone] if undone else trade.id
        self._places[place] = Lots(0 if trade.reverses else trade.lots, trade.price)
        if place > self._last_place:
            self._last_place = place
            self._apply(self._places[place])
        else:
            self.open_lots, self._realized = [], Decimal(0)
            for each in sorted(self._places):
                self._apply(self._places[each])
        return self._realized - before

    def _apply(self, lots: Lots) -> None:
        self.open_lots, points = fifo.trade(self.open_lots, lots.quantity, lots.price)
        self._realized += points
