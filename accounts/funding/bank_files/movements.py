"""A statement's rows as movements of money. A row that may hold one is read or refused, never dropped."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from itertools import takewhile

from accounts.core.refusals import Refusal
from accounts.core.sheets import Row, Sheet, dong_in
from accounts.funding import reasons
from accounts.funding.bank_files.parts import Movement as Movement
from accounts.funding.bank_files.vocabulary import label_of, sign_of

CHARGES = ("fee", "tax")

_NOTHING = {"", "-", "–", "—"}
_MARKED = re.compile(r"(?P<amount>[0-9][0-9.,]*) ?(?:cr|(?P<debit>dr))", re.IGNORECASE)
_CLOCK = re.compile(
    r"(?<![0-9:+])([0-9]{1,2})(:[0-9]{2}(?::[0-9]{2})?)(?: ?(am|sa)| ?(pm|ch))?", re.IGNORECASE
)


def split(sheet: Sheet, rows: Sequence[Row] | None = None) -> tuple[list[Movement], list[Row]]:
    """The movements, and the other rows: totals, balances and notes. `rows` is a part of the sheet's."""
    rows = sheet.rows if rows is None else rows
    kinds = {row.line: _is_movement(row) for row in rows}
    side = _side_column(sheet, [row for row in rows if kinds[row.line]])
    movements: list[Movement] = []
    others, last_line = [], None
    for row in rows:
        if kinds[row.line] and not _is_days_total(row, movements):
            movements.append(_movement(sheet, row, side))
        elif last_line == row.line - 1 and _continues_memo(row):
            movements[-1] = replace(movements[-1], memo=f"{movements[-1].memo}\n{row.text('memo')}")
        else:
            others.append(row)
            continue
        last_line = row.line
    if all(each.debit <= 0 for each in movements):  # Some banks write every debit with a minus.
        movements = [replace(each, debit=-each.debit) for each in movements]
    return movements, others


def is_note(row: Row) -> bool:
    """The bank's own words, as against a transaction or the rest of a payer's memo."""
    return not _is_movement(row) and [text for text in row.texts if text] != [row.text("memo")]


def _is_movement(row: Row) -> bool:
    amounts = [name for name in ("credit", "debit", "amount") if row.text(name) not in _NOTHING]
    is_dated = _has_date(row)
    if is_dated and amounts:  # A label beside a date and an amount is only what some payer wrote.
        return True
    is_labelled = any(label_of(text) for text in row.texts if text)
    if is_dated:
        return not is_labelled and bool(row.text("memo") or row.text("balance"))
    is_misdated = re.match("[0-9]", row.text("date")) is not None
    if not amounts or (is_labelled and not is_misdated):
        return False
    return bool(row.text("memo")) or any(dong_in(row.cell(name)) for name in amounts)


def _is_days_total(row: Row, earlier: Sequence[Movement]) -> bool:
    """A dated row labelled as a total is one only if it has no reference and adds up its day's rows."""
    if label_of(row.text("memo")) != "totals" or _reference(row) or not _has_date(row):
        return False
    day = row.day("date")
    rows = list(takewhile(lambda each: each.date == day, reversed(earlier)))
    sums = [sum(each.credit for each in rows), sum(abs(each.debit) for each in rows)]
    return any(sums) and sums == [abs(dong_in(row.cell(name)) or 0) for name in ("credit", "debit")]


def _has_date(row: Row) -> bool:
    try:
        return row.day("date") is not None
    except Refusal:
        return False


def _continues_memo(row: Row) -> bool:
    return [text for text in row.texts if text] == [row.text("memo")] and not label_of(row.text("memo"))


def _side_column(sheet: Sheet, rows: list[Row]) -> int | None:
    """Beside a single amount, the column that says which way it went. Its values give it away."""
    if "credit" in sheet.columns:
        return None
    if "side" in sheet.columns:
        return sheet.layout["side"].place
    has_minus = any((dong_in(row.cell("amount")) or 0) < 0 for row in rows)
    known = {column.place for column in sheet.layout.values()}
    signed = Counter(
        place for row in rows for place, text in enumerate(row.texts) if place not in known and sign_of(text)
    )
    if has_minus:  # The amounts give the direction, so a column of kinds, with a "Fee" in it, is not needed.
        signed = Counter({place: count for place, count in signed.items() if count == len(rows)})
    filled = {place for row in rows for place, text in enumerate(row.texts) if text not in _NOTHING}
    return next(
        (place for place, count in signed.most_common() if 2 * count > len(rows) and place in filled), None
    )


def _movement(sheet: Sheet, row: Row, side: int | None) -> Movement:
    day = row.day("date")
    if day is None:
        raise row.refusal(reasons.MISSING_VALUE, "date")
    charges = sum(dong_in(row.cell(name)) or 0 for name in CHARGES if name in sheet.columns)
    if charges and all(row.text(name) in _NOTHING for name in ("credit", "debit", "amount")):
        credit, debit = 0, 0
    else:
        credit, debit = _two_columns(row) if "credit" in sheet.columns else _one_column(row, side)
    party = row.text("payer" if credit else "payee") or row.text("party")
    clock = _clock(row.text("clock") or row.text("date"))
    return Movement(
        row.line,
        day,
        clock,
        credit,
        debit,
        _dong(row, "balance"),
        row.text("memo"),
        _reference(row),
        party,
        row.text("party_account"),
        charges,
    )


def _two_columns(row: Row) -> tuple[int, int]:
    credit, debit = _dong(row, "credit"), _dong(row, "debit")
    if credit is None and not debit:
        raise row.refusal(reasons.MISSING_VALUE, "credit")
    if credit and debit:
        raise reasons.TWO_AMOUNTS(line=row.line)
    return credit or 0, debit or 0


def _one_column(row: Row, side: int | None) -> tuple[int, int]:
    amount = _dong(row, "amount")
    if amount is None:
        raise row.refusal(reasons.MISSING_VALUE, "amount")
    sign = 1 if side is None else sign_of("".join(row.texts[side : side + 1]))
    if sign is None:
        raise reasons.UNKNOWN_SIDE(line=row.line)
    return (amount, 0) if sign > 0 and amount > 0 else (0, abs(amount))


def _dong(row: Row, meaning: str) -> int | None:
    if (marked := _MARKED.fullmatch(row.text(meaning))) and (amount := dong_in(marked["amount"])) is not None:
        return -amount if marked["debit"] and meaning != "debit" else amount
    return None if row.text(meaning) in _NOTHING else row.dong(meaning)


def _reference(row: Row) -> str:
    """A filler such as "N/A" or "0" would make different transfers look like one."""
    text = row.text("reference")
    return text if re.search("[1-9]", text) and text != row.text("date") else ""


def _clock(text: str) -> str:
    if serial := re.fullmatch(r"[0-9]{5}(\.[0-9]+)", text):  # A date cell that has lost its format.
        text = str(timedelta(seconds=round(Decimal(serial[1]) * 86400)))
    found = _CLOCK.search(text)
    if found is None:
        return ""
    hour = int(found[1]) % 12 + (12 if found[4] else 0) if found[3] or found[4] else int(found[1])
    clock = f"{hour:02}{found[2]}"
    return clock if clock.strip("0:") else ""  # Midnight is how a date with no time is exported.
