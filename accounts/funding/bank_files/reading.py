from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from django.conf import settings

from accounts.core import sheets
from accounts.core.sheets import words, workbooks
from accounts.core.sheets.reasons import FILE_TOO_LARGE
from accounts.funding import reasons
from accounts.funding.bank_files import camt, swift, tables
from accounts.funding.bank_files.parts import LeftOut, Movement, Omission, Part, is_members, leave_out


@dataclass(frozen=True)
class Contents:
    movements: list[Movement]
    is_checked: bool
    """Whether it has totals or balances of its own. If so, they agree."""
    left_out: list[LeftOut] = field(default_factory=list)
    closing: int | None = None
    """The bank's balance at its end."""
    days: tuple[date, date] | None = None
    """The first and last day that it is known to cover."""


def read_statement(data: bytes) -> Contents:
    """All of it or a refusal: no part of a statement that is wrong somewhere can be trusted."""
    parts = _parts(data)
    own = [part for part in parts if part.refusal is None]
    if parts and not own and parts[0].refusal:
        raise parts[0].refusal
    movements, repeated = _each_once(own)
    left_out = sorted(
        [*repeated, *(each for part in parts for each in part.left_out)], key=lambda each: each.line
    )
    if not movements and all(each.reason in (Omission.FIGURE, Omission.NOTE) for each in left_out):
        raise reasons.NO_TRANSACTIONS()
    days = [day for part in own for day in _days(part)]
    latest = max(reversed(own), key=lambda part: max(_days(part), default=date.min))
    is_checked = all(part.is_checked for part in own)
    return Contents(movements, is_checked, left_out, latest.closing, (min(days), max(days)) if days else None)


def check_bank_account(number: str) -> None:
    if not is_members(number):
        raise reasons.OTHER_BANK_ACCOUNT(given=number[:34], expected=settings.MEMBER_BANK_ACCOUNT)


def _parts(data: bytes) -> list[Part]:
    if len(data) > sheets.MAX_BYTES:
        raise FILE_TOO_LARGE(megabytes=sheets.MAX_BYTES // 2**20)
    text = "" if workbooks.is_workbook(data) else words.decode(data)
    if camt.is_camt(text):
        return camt.read(text)
    return swift.read(text) if swift.is_mt940(text) else tables.read(data)


def _each_once(parts: Sequence[Part]) -> tuple[list[Movement], list[LeftOut]]:
    """Statements in one file may overlap. Only a reference or a balance can show that a line is repeated."""
    movements, repeated = [], []
    earlier: set[Movement] = set()
    for part in parts:
        for each in part.movements:
            if (each.reference or each.balance is not None) and replace(each, line=0) in earlier:
                repeated.append(leave_out(each.line, Omission.REPEATED, str(each.change), each.memo))
            else:
                movements.append(each)
        earlier |= {replace(each, line=0) for each in part.movements}
    return movements, repeated


def _days(part: Part) -> list[date]:
    return [*part.days, *(each.date for each in part.movements)]
