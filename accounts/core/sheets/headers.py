"""Finding the header among a sheet's first rows, and what each of its columns means."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from accounts.core.sheets.grid import Line, shown
from accounts.core.sheets.limits import HEADER_WITHIN
from accounts.core.sheets.words import fold

_PARTS = re.compile(r"[\n/|()\[\]]| - ")
_LONGEST = 150
_FOOTNOTE = re.compile(r"(?<=[^\W\d])[0-9¹²³]$")
_GUESSED = 1000
"""Added to the rank of a title that was known only in part, so that any title known in full beats it."""


class Column(NamedTuple):
    place: int
    title: str
    part: int = 0
    parts: int = 1
    """A column headed "Date" over "Document no" holds two meanings, one on each line of its cells."""


@dataclass
class Header:
    first: int = 0
    after: int = 0
    """Where it starts and where the table does, as indexes of the lines."""
    columns: dict[str, Column] = field(default_factory=dict)
    repeated: str = ""
    """The title of two columns that have an equal claim to one meaning."""

    def worth(self, required: Collection[str]) -> tuple[int, int]:
        return sum(meaning in self.columns for meaning in required), len(self.columns)


class Vocabulary:
    """Header phrases and their meanings. Of two columns with one meaning, the earlier phrase wins."""

    def __init__(self, columns: Mapping[str, Sequence[str]]) -> None:
        self._spellings: dict[str, set[str]] = defaultdict(set)
        self._ranks: dict[str, dict[str, int]] = defaultdict(dict)
        for meaning, phrases in columns.items():
            for phrase in phrases:
                self._spellings[phrase.casefold()].add(meaning)
            keys = [key for key in map(fold, phrases) if key]
            for rank, key in enumerate(keys):
                # Alone, with its unit, or run together with its translation.
                for spelling in (key, f"{key}vnd", *(key + other for other in keys if other != key)):
                    self._ranks[spelling].setdefault(meaning, rank)

    def find(self, lines: Sequence[Line], required: Collection[str]) -> Header:
        """The first of the best candidates, which may still lack a required meaning."""
        return max(self._candidates(lines), key=lambda header: header.worth(required), default=Header())

    def _candidates(self, lines: Sequence[Line]) -> Iterator[Header]:
        for index, line in enumerate(lines[:HEADER_WITHIN]):
            header = self._header(index, 1, [[shown(cell)] for cell in line.cells])
            below = lines[index + 1] if index + 1 < len(lines) else None
            if below is None or not _only_words(below):
                yield header
                continue
            if self._translates(header, below):
                header.after += 1
            if not _only_words(line) or sum(map(bool, line.cells)) < 2:
                yield header
                continue
            titles = list(_stacked(line, below))
            both = [header, self._header(index, 2, titles)]
            yield from reversed(both) if any(self._meanings(joined) for joined, *_ in titles) else both

    def _translates(self, header: Header, below: Line) -> bool:
        same = sum(name in self._meanings(shown(below.at(at.place))) for name, at in header.columns.items())
        return 2 * same >= len(header.columns) > 0

    def _header(self, index: int, height: int, titles: Sequence[Sequence[str]]) -> Header:
        header = Header(index, index + height)
        claims: dict[str, list[tuple[tuple[int, bool], Column]]] = defaultdict(list)
        for place, choices in enumerate(titles):
            title = next((title for title in choices if self._meanings(title)), "")
            meanings = self._meanings(title)
            inexact = title.casefold() not in self._spellings
            for part, (meaning, rank) in enumerate(meanings.items()):
                column = Column(place, " ".join(title.split()), part, len(meanings))
                claims[meaning].append(((rank, inexact), column))
        for meaning, rivals in claims.items():
            (strength, column), *others = sorted(rivals)
            is_tied = bool(others) and others[0][0] == strength
            if is_tied and strength[0] >= _GUESSED:
                continue
            header.columns[meaning] = column
            if is_tied:
                header.repeated = column.title
        return header

    def _meanings(self, title: str) -> dict[str, int]:
        if not title or len(title) > _LONGEST:
            return {}
        if whole := self._lookup(title):
            return whole
        parts = _PARTS.split(title)
        if found := self._of_parts(parts):
            return found
        guessed = self._of_parts([half for part in parts for half in _halves(part)])
        return {meaning: rank + _GUESSED for meaning, rank in guessed.items()}

    def _of_parts(self, parts: Sequence[str]) -> dict[str, int]:
        found: dict[str, int] = {}
        for part in parts:
            for meaning, rank in self._lookup(part).items():
                found[meaning] = min(rank, found.get(meaning, rank))
        return found

    def _lookup(self, text: str) -> dict[str, int]:
        """Accents count only where the text has a phrase's very spelling: they alone tell "Nợ" from "No."."""
        ranks, exact = self._ranks.get(fold(text), {}), self._spellings.get(text.strip().casefold())
        return {meaning: rank for meaning, rank in ranks.items() if not exact or meaning in exact}


def _halves(title: str) -> list[str]:
    """A Vietnamese title and the translation that follows it after a space, without a footnote's number."""
    words = _FOOTNOTE.sub("", title.strip()).split()
    accented = [place for place, word in enumerate(words) if not word.isascii()]
    later = range(accented[-1] + 1, len(words)) if accented else []
    start = next((place for place in later if words[place].istitle()), len(words))
    return [" ".join(words[:start]), " ".join(words[start:])]


def _only_words(line: Line) -> bool:
    return all(isinstance(cell, str) and not re.search("[0-9]", cell) for cell in line.cells)


def _stacked(upper: Line, lower: Line) -> Iterator[list[str]]:
    """The ways to read each column of a two-row header. A merged cell reaches over those to its right."""
    group = ""
    for place in range(max(len(upper.cells), len(lower.cells))):
        above, below = shown(upper.at(place)), shown(lower.at(place))
        group = above or group
        is_merged = below and lower.at(place + 1) and not upper.at(place + 1)
        yield [_PARTS.sub(" ", f"{group} {below}") if below else "", below, "" if is_merged else above]
