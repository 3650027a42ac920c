"""Accounting for every row of a file: each is taken, or left out with a reason."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple, TypeVar

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.controls import comparisons
from accounts.core.refusals import Reason, Refusal
from accounts.core.sheets import dates, is_total, numerals
from accounts.core.sheets.reasons import AMBIGUOUS_NUMBER
from accounts.core.sheets.sheet import Row, Sheet, quoted

Value = TypeVar("Value")

REPEATED_ROW = Reason("repeated_row", _("Line {line} repeats line {first}."))
ROWS_DISAGREE = Reason(
    "rows_disagree", _("Line {line}: lines {lines} give different figures for the same thing.")
)
TOTAL_ROW = Reason("total_row", _("Line {line} is a total."))
NOTE_ROW = Reason("note_row", _("Line {line} holds no figures: “{value}”."))
TITLE_OF_ANOTHER_DAY = Reason(
    "title_of_another_day", _("Line {line}: the file's title names {named:date}, not {day:date}.")
)

_CODE = re.compile(r"[A-Za-z][0-9]{2}")
_PRINTED = re.compile(
    r"\b(?:export|print|generat|creat|ngày (?:in|xuất|lập|tạo)|(?:in|xuất|lập) (?:lúc|ngày))\D{0,20}$"
)
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d\b|\d\d? tháng \d\d?,? (?:năm )?\d{4}"
    r"|\d\d?[- ][a-z]{3,9}[- ,]+\d{4}|[a-z]{3,9}\.? \d\d?,? \d{4}"
)


class LeftOut(NamedTuple):
    line: int
    reason: Refusal
    is_fault: bool
    """The row may hold something that belongs in the import. A total or a note does not."""


@dataclass
class Tally:
    taken: int = 0
    left_out: list[LeftOut] = field(default_factory=list)
    warnings: list[Refusal] = field(default_factory=list)
    """Doubts about the file as a whole."""

    @property
    def faults(self) -> list[Refusal]:
        return [each.reason for each in self.left_out if each.is_fault]

    @property
    def ambiguous_number(self) -> str | None:
        """The first number that cannot be read until staff say what the decimal mark is."""
        found = (each for each in self.faults if each.code == AMBIGUOUS_NUMBER.code)
        return next((str(each.numbers["value"]) for each in found), None)

    def leave_out(self, row: Row, reason: Refusal, *, is_fault: bool = True) -> None:
        self.left_out.append(LeftOut(row.line, reason, is_fault))

    def data_rows(self, sheet: Sheet, keys: Collection[str]) -> list[Row]:
        """Without totals, notes and rows that overflow the header. `keys` say what a row is about."""
        rows = []
        for row in sheet.rows:
            if _is_total(row, keys):
                self.leave_out(row, TOTAL_ROW(line=row.line), is_fault=False)
            elif _is_note(row, keys):
                self.leave_out(
                    row, NOTE_ROW(line=row.line, value=quoted(" ".join(row.texts))), is_fault=False
                )
            elif row.line in sheet.overflows:
                self.leave_out(row, sheet.overflows[row.line])
            else:
                rows.append(row)
        return rows

    @contextmanager
    def trying(self, row: Row) -> Iterator[None]:
        """A refusal leaves this row out, and the reading goes on."""
        try:
            yield
        except Refusal as refusal:
            self.leave_out(row, refusal)

    def without_repeats(self, offers: Iterable[Sequence[tuple[Row, Value]]]) -> Iterator[tuple[Row, Value]]:
        """Take one row from each group of rows about the same thing, or none if they disagree."""
        for group in offers:
            (first, value), *others = group
            if any(other != value for _row, other in others):
                lines = ", ".join(str(row.line) for row, _value in group[:10])
                for row, _value in group:
                    self.leave_out(row, ROWS_DISAGREE(line=row.line, lines=lines))
                continue
            for row, _value in others:
                self.leave_out(row, REPEATED_ROW(line=row.line, first=first.line), is_fault=False)
            self.taken += 1
            yield first, value

    def check_title(self, sheet: Sheet, day: date) -> None:
        """Warn if the rows over the header name dates, and neither this day nor a period that holds it."""
        named = {row.line: days for row in sheet.above if (days := _days_in(" ".join(row.texts)))}
        if named and not any(min(days) <= day <= max(days) for days in named.values()):
            line = min(named)
            self.warnings.append(TITLE_OF_ANOTHER_DAY(line=line, named=named[line][0], day=day))

    def in_order(self) -> list[LeftOut]:
        return sorted(self.left_out, key=lambda each: each.line)

    def rows(self, prefix: str = "") -> Iterator[comparisons.Row]:
        """As both people see it. A warning and a faulty row are marked."""
        yield comparisons.Row(prefix + gettext("Rows taken"), self.taken)
        yield comparisons.Row(prefix + gettext("Rows left out"), len(self.left_out))
        for warning in self.warnings:
            yield comparisons.Row(prefix + gettext("Warning"), warning.detail, is_large=True, is_remark=True)
        for each in self.in_order():
            yield comparisons.Row(
                prefix + gettext("Left out"), each.reason.detail, is_large=each.is_fault, is_remark=True
            )

    def to_json(self) -> dict[str, Any]:
        return {
            "taken": self.taken,
            "left_out": [[line, why.code, why.numbers, is_fault] for line, why, is_fault in self.in_order()],
            "warnings": [[each.code, each.numbers] for each in self.warnings],
        }

    @classmethod
    def from_json(cls, kept: dict[str, Any]) -> "Tally":
        left_out = [
            LeftOut(line, Refusal(code, numbers), is_fault)
            for line, code, numbers, is_fault in kept.get("left_out", ())
        ]
        return cls(kept.get("taken", 0), left_out, [Refusal(*each) for each in kept.get("warnings", ())])


def _is_total(row: Row, keys: Collection[str]) -> bool:
    """A row that fills all its keys is never a total, whatever name stands in it."""
    is_filled = all(row.text(key) and not is_total([row.text(key)]) for key in keys)
    return is_total(row.texts) and not (keys and is_filled)


def _is_note(row: Row, keys: Collection[str]) -> bool:
    has_figures = any(numerals.readings(text) or _CODE.search(text) for text in row.texts)
    return not has_figures and not all(row.text(key) for key in keys)


def _days_in(text: str) -> list[date]:
    """Without the date on which the file was printed or exported."""
    text = text[:1000].lower()
    named = (each[0] for each in _DATE.finditer(text) if not _PRINTED.search(text, 0, each.start()))
    return [day for each in named if (day := dates.read_day(each, month_first=False))]
