"""An account's figures while only its unrealized P&L changes, for the stream to work out at every tick."""

from bisect import bisect_right
from decimal import Decimal

from trading.positions.margin import Figures, Level, ratio

_BOUNDLESS = 10**30


class MovingFigures:
    """It asks `Figures` once for all that does not move, and for the level between each two floors."""

    def __init__(self, figures: Figures) -> None:
        def with_equity(equity: int) -> Figures:
            return figures._replace(unrealized_pnl=equity - figures.balance)

        self._balance, self._required = figures.balance, figures.required_margin
        self._set_aside = figures.equity - figures.available
        self._most_withdrawable = with_equity(_BOUNDLESS).withdrawable
        self._call_floor, self._cash_shortfall = figures.floor(Level.CALL), figures.cash_shortfall
        self._floors = sorted(map(figures.floor, figures.ladder))
        self._levels = [with_equity(equity).margin_level for equity in (-_BOUNDLESS, *self._floors)]

    def at(self, unrealized_pnl: int) -> tuple[int, int, int, int, Decimal | None, Level]:
        """Equity, available, withdrawable, shortfall, margin ratio and margin level."""
        equity = self._balance + unrealized_pnl
        available = equity - self._set_aside
        return (
            equity,
            available,
            min(available, self._most_withdrawable) if available > 0 else 0,
            max(self._cash_shortfall, self._call_floor - equity),
            ratio(equity, self._required),
            self._levels[bisect_right(self._floors, equity)],
        )
