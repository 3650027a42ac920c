from dataclasses import dataclass

from django.conf import settings

from accounts.core import sheets
from accounts.core.sheets.reasons import MISSING_COLUMNS
from accounts.funding import reasons
from accounts.funding.bank_files import checks, figures, movements
from accounts.funding.bank_files.vocabulary import COLUMNS


@dataclass(frozen=True)
class Contents:
    movements: list[movements.Movement]
    is_checked: bool
    """Whether it has totals or balances of its own. If so, they agree."""


def read_statement(data: bytes) -> Contents:
    """All of it or a refusal: no part of a statement that is wrong somewhere can be trusted."""
    sheet = sheets.read(data, columns=COLUMNS, required=["date", "memo"])
    if sheet.columns.isdisjoint(["credit", "amount"]):
        raise MISSING_COLUMNS(columns=f"“{COLUMNS['credit'][0]}”")
    if number := figures.bank_account(sheet.above):
        check_bank_account(number)
    found, others = movements.split(sheet)
    if not found:
        raise reasons.NO_TRANSACTIONS()
    return Contents(found, checks.check(found, figures.stated([*sheet.above, *others])))


def check_bank_account(number: str) -> None:
    """Spreadsheets drop leading zeros."""
    if sheets.fold(number).lstrip("0") != sheets.fold(settings.MEMBER_BANK_ACCOUNT).lstrip("0"):
        raise reasons.OTHER_BANK_ACCOUNT(given=number[:34], expected=settings.MEMBER_BANK_ACCOUNT)
