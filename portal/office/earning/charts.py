"""Bar charts, laid out here and drawn by a template, so that they need no script."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from babel.numbers import format_compact_decimal

from accounts.core import wording

MOST_LABELS = 5
MOST_RANKED = 8


class Series(NamedTuple):
    label: object
    read: Callable[[Any], int]


class Bar(NamedTuple):
    """Where it starts and how long it is, in percent of the plot."""

    start: str
    length: str


class Group(NamedTuple):
    label: str
    """Empty where it would crowd its neighbours."""
    caption: str
    bars: list[Bar]


@dataclass(frozen=True)
class Chart:
    """A group of bars for each point in time."""

    title: object
    series: Sequence[Series]
    points: Sequence[tuple[str, Any]]
    spell: Callable[[int], str] = wording.number

    template = "office/parts/chart.html"

    @property
    def values(self) -> list[int]:
        return [each.read(row) for _label, row in self.points for each in self.series]

    @property
    def scale(self) -> "Scale":
        return Scale(self.values)

    def groups(self) -> list[Group]:
        scale, every = self.scale, -(-len(self.points) // MOST_LABELS)
        return [
            Group(
                label if number % every == every // 2 else "",
                "\n".join([label, *(f"{each.label}: {self.spell(each.read(row))}" for each in self.series)]),
                [scale.bar(each.read(row)) for each in self.series],
            )
            for number, (label, row) in enumerate(self.points)
        ]


@dataclass(frozen=True)
class Ranking:
    """The largest few amounts, as horizontal bars."""

    title: object
    amounts: Sequence[tuple[object, int]]

    template = "office/parts/ranking.html"

    def lines(self) -> list[tuple[object, str, Bar]]:
        largest = sorted((each for each in self.amounts if each[1]), key=lambda each: -each[1])[:MOST_RANKED]
        scale = Scale([amount for _label, amount in largest])
        return [(label, wording.vnd(amount), scale.bar(amount)) for label, amount in largest]


class Scale:
    """From zero, or a round number under the least value, to a round number over the greatest."""

    def __init__(self, values: Sequence[int]) -> None:
        low, high = min([0, *values]), max([1, *values])
        steps = (size * 10**power for power in range(20) for size in (1, 2, 5))
        self.step = next(step for step in steps if step * 4 >= high - low)
        self.low, self.high = low // self.step * self.step, -(-high // self.step) * self.step

    def bar(self, value: int) -> Bar:
        return Bar(self._percent(min(0, value) - self.low), self._percent(abs(value)))

    def ticks(self) -> list[tuple[str, str]]:
        language = wording.either(vi="vi", en="en")
        return [
            (
                self._percent(value - self.low),
                format_compact_decimal(value, locale=language, fraction_digits=1),
            )
            for value in range(self.low, self.high + 1, self.step)
        ]

    def _percent(self, amount: int) -> str:
        return f"{Decimal(amount * 100) / (self.high - self.low):.2f}%"
