"""Re-valuing every account at once, in arrays.

These floats decide nothing. They only nominate accounts whose equity is near or past a line, and
exact arithmetic then judges each under its lock.
"""

from collections.abc import Mapping
from decimal import Decimal

import numpy as np

from trading.positions.margin import Book, Figures

SLACK_VND = 10
"""Wider than the rounding of exact figures and the error of floats, so that no account is missed."""

Array = np.typing.NDArray[np.float64]
_BASE, _LOW, _HIGH, _REQUIRED = range(4)


class Sweep:
    """An account is a row: equity = base + the sum of weight times mark, to be kept in [low, high)."""

    def __init__(self) -> None:
        self._rows: dict[int, int] = {}
        self._ids: list[int] = []
        self._columns: dict[str, int] = {}
        self._marks = np.zeros(1)  # The first stays zero, for empty slots.
        self._lines = np.zeros((64, 4))
        self._contracts = np.zeros((64, 1), dtype=np.intp)
        self._weights = np.zeros((64, 1))

    def set_mark(self, contract: str, mark: Decimal) -> None:
        if contract not in self._columns:
            self._columns[contract] = len(self._marks)
            self._marks = np.append(self._marks, 0)
        self._marks[self._columns[contract]] = float(mark)

    def watch(self, account_id: int, book: Book, figures: Figures, low: float, high: float) -> None:
        """Take the account as it now stands, to be nominated when its equity leaves [low, high)."""
        weights: dict[int, float] = {}
        base = float(figures.equity)
        for contract, holding in book.holdings.items():
            if holding.lots and holding.mark is not None:
                self.set_mark(contract, holding.mark)
                weight = float(holding.lots * holding.point_value * book.rates[holding.currency])
                weights[self._columns[contract]] = weight
                base -= weight * float(holding.mark)
        self._write(account_id, (base, low, high, figures.required_margin), weights)

    def nominees(self) -> list[int]:
        """Accounts that may have a step to take on the ladder; the lowest ratio first."""
        lines, equity = self._valued()
        (rows,) = np.nonzero((equity < lines[:, _LOW] + SLACK_VND) | (equity >= lines[:, _HIGH] - SLACK_VND))
        return [
            self._ids[row] for row in rows[np.argsort(equity[rows] / np.maximum(lines[rows, _REQUIRED], 1))]
        ]

    def worst(self, most: int) -> list[int]:
        """Of the accounts with positions, those with the lowest ratios."""
        lines, equity = self._valued()
        (rows,) = np.nonzero(lines[:, _REQUIRED])
        return [self._ids[row] for row in rows[np.argsort(equity[rows] / lines[rows, _REQUIRED])[:most]]]

    def _valued(self) -> tuple[Array, Array]:
        used = len(self._ids)
        lines = self._lines[:used]
        return lines, lines[:, _BASE] + (self._weights[:used] * self._marks[self._contracts[:used]]).sum(
            axis=1
        )

    def _write(self, account_id: int, lines: tuple[float, ...], weights: Mapping[int, float]) -> None:
        if account_id not in self._rows:
            self._rows[account_id] = len(self._ids)
            self._ids.append(account_id)
        row = self._rows[account_id]
        height, width = self._weights.shape
        taller, wider = (height if row == height else 0), max(0, len(weights) - width)
        if taller or wider:
            self._lines = np.pad(self._lines, ((0, taller), (0, 0)))
            self._contracts = np.pad(self._contracts, ((0, taller), (0, wider)))
            self._weights = np.pad(self._weights, ((0, taller), (0, wider)))
        self._lines[row] = lines
        self._contracts[row], self._weights[row] = 0, 0
        self._contracts[row, : len(weights)] = list(weights)
        self._weights[row, : len(weights)] = list(weights.values())
