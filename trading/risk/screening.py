"""Screening: re-valuing every account at once, in arrays of floats.

The floats decide nothing. They only nominate accounts whose equity is near or past a threshold. Each is then
assessed with exact arithmetic, under its lock.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from trading.positions.margin import Book, Figures

SLACK_VND = 10
"""Wider than the rounding of exact figures and the error of floats, so that no account is missed."""
UNMOVED_VND = 0.01

Floats = np.typing.NDArray[np.float64]
Indices = np.typing.NDArray[np.intp]


class Lines(NamedTuple):
    """Arrays with one value an account. It is nominated when its equity leaves [low, high).

    Its equity is `base` plus its legs at the marks.
    """

    base: Floats
    low: Floats
    high: Floats
    required: Floats
    judged: Floats
    """The equity at the last exact assessment, if any.

    The account is not nominated again until it changes.
    """


class Legs(NamedTuple):
    """Arrays with one value a position, in the order of their accounts."""

    owner: Indices
    """An index into the accounts."""
    column: Indices
    weight: Floats
    """VND for each point of the price."""


class Screening:
    def __init__(self) -> None:
        self._rows: dict[int, int] = {}
        self._ids = np.zeros(0, dtype=np.int64)
        self.columns: dict[str, int] = {}
        self._marks = np.zeros(1)  # The first stays zero, for empty slots.
        self._lines = np.zeros((len(Lines._fields), 0))
        # An account's first position is in the first row of these, its second in the second, and so on.
        self._contracts = np.zeros((0, 0), dtype=np.intp)
        self._weights = np.zeros((0, 0))
        self._nominees: list[int] | None = None

    def set_mark(self, contract: str, mark: Decimal) -> None:
        if contract not in self.columns:
            self.columns[contract] = len(self._marks)
            self._marks = np.append(self._marks, 0)
        if self._marks[self.columns[contract]] != float(mark):
            self._marks[self.columns[contract]], self._nominees = float(mark), None

    def put(self, account_ids: Sequence[int], lines: Lines, legs: Legs) -> None:
        rows = np.array([self._rows.setdefault(id_, len(self._rows)) for id_ in account_ids], dtype=np.intp)
        slots = np.arange(len(legs.owner)) - np.searchsorted(legs.owner, legs.owner)
        self._grow(len(self._rows), slots.max(initial=-1) + 1)
        self._nominees = None
        self._ids[rows], self._lines[:, rows] = account_ids, lines
        self._contracts[:, rows], self._weights[:, rows] = 0, 0
        self._contracts[slots, rows[legs.owner]], self._weights[slots, rows[legs.owner]] = (
            legs.column,
            legs.weight,
        )

    def watch(self, judged: Sequence[tuple[int, Book, Figures, float, float]]) -> None:
        """Load accounts from their exact figures. Each is nominated when its equity leaves [low, high)."""
        lines, legs = [], []
        for owner, (_, book, figures, low, high) in enumerate(judged):
            base = float(figures.equity)
            for contract, holding in book.holdings.items():
                if holding.lots and holding.mark is not None:
                    self.set_mark(contract, holding.mark)
                    weight = float(holding.lots * holding.point_value * book.rates[holding.currency])
                    legs.append((owner, self.columns[contract], weight))
                    base -= weight * float(holding.mark)
            lines.append((base, low, high, figures.required_margin, figures.equity))
        owners, columns, weights = np.array(legs, dtype=np.float64).reshape(-1, 3).T
        self.put(
            [id_ for id_, *_ in judged],
            Lines(*np.array(lines, dtype=np.float64).reshape(-1, len(Lines._fields)).T),
            Legs(owners.astype(np.intp), columns.astype(np.intp), weights),
        )

    def nominees(self) -> list[int]:
        """Accounts that may have a step to take on the ladder; the lowest ratio first."""
        if self._nominees is None:
            self._nominees = self._nominate()
        return self._nominees

    def _nominate(self) -> list[int]:
        lines, equity = self._valued()
        (rows,) = np.nonzero((equity < lines.low + SLACK_VND) | (equity >= lines.high - SLACK_VND))
        rows = rows[~(np.abs(equity[rows] - lines.judged[rows]) < UNMOVED_VND)]
        return self._ranked(rows, equity[rows] / np.maximum(lines.required[rows], 1), math.inf)

    def worst(self, most: int) -> list[int]:
        """Of the accounts with positions, those with the lowest ratios."""
        lines, equity = self._valued()
        (rows,) = np.nonzero(lines.required)
        return self._ranked(rows, equity[rows] / lines.required[rows], most)

    def _ranked(self, rows: Indices, ratios: Floats, most: float) -> list[int]:
        if len(rows) > most:
            lowest = np.argpartition(ratios, int(most))[: int(most)]
            rows, ratios = rows[lowest], ratios[lowest]
        return list(self._ids[rows[np.argsort(ratios)]].tolist())

    def _valued(self) -> tuple[Lines, Floats]:
        used = len(self._rows)
        lines = Lines(*self._lines[:, :used])
        equity = lines.base.copy()
        for contracts, weights in zip(self._contracts[:, :used], self._weights[:, :used], strict=True):
            equity += weights * self._marks.take(contracts)
        return lines, equity

    def _grow(self, accounts: int, slots: int) -> None:
        height, width = self._weights.shape
        taller, wider = max(0, slots - height), (accounts + accounts // 8 - width if accounts > width else 0)
        if taller or wider:
            self._ids = np.pad(self._ids, (0, wider))
            self._lines = np.pad(self._lines, ((0, 0), (0, wider)))
            self._contracts = np.pad(self._contracts, ((0, taller), (0, wider)))
            self._weights = np.pad(self._weights, ((0, taller), (0, wider)))
