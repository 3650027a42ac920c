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
    """A reversed trade is as if it had never been, and its replacement takes its place in the queue."""

    def __init__(self) -> None:
        self.open_lots: list[Lots] = []
        self._realized = Decimal(0)
        self._places: list[Lots] = []
        self._place_of: dict[int, int] = {}

    def play(self, trade: Trade) -> Decimal:
        """Return the change in realised points."""
        before = self._realized
        undone = trade.reverses or trade.replaces
        if undone is None:
            self._place_of[trade.id] = len(self._places)
            self._places.append(Lots(trade.lots, trade.price))
            self._apply(self._places[-1])
        else:
            self._place_of[trade.id] = place = self._place_of[undone]
            self._places[place] = Lots(trade.lots if trade.replaces else 0, trade.price)
            self.open_lots, self._realized = [], Decimal(0)
            for each in self._places:
                self._apply(each)
        return self._realized - before

    def _apply(self, lots: Lots) -> None:
        self.open_lots, points = fifo.trade(self.open_lots, lots.quantity, lots.price)
        self._realized += points
