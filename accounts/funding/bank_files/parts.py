"""What each format is read into: one part for every statement in the file."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from itertools import accumulate

from babel.numbers import is_currency
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Refusal
from accounts.core.sheets import fold
from accounts.funding import reasons

_QUOTED = 200
_SHORTEST_ACCOUNT = 6


@dataclass(frozen=True)
class Movement:
    line: int
    date: date
    clock: str
    credit: int
    debit: int
    """Either is negative where the bank reverses an entry."""
    balance: int | None
    memo: str
    reference: str
    party: str = ""
    """The payer of a credit or the payee of a debit, if the bank names one."""
    party_account: str = ""
    charges: int = 0
    """What the row's own fee, tax and interest columns add to the balance."""
    is_batch: bool = False
    """Several transfers that the bank gives as one amount."""
    is_charge: bool = False

    @property
    def change(self) -> int:
        return self.credit - self.debit + self.charges


class Omission(models.TextChoices):
    FIGURE = "figure", _("A total or a balance")
    NOTE = "note", _("No transaction on this row")
    OTHER_ACCOUNT = "other_account", _("Another bank account")
    OTHER_CURRENCY = "other_currency", _("Not in dong")
    NOT_BOOKED = "not_booked", _("Pending or failed at the bank")
    REPEATED = "repeated", _("Given earlier in this file")
    ZERO = "zero", _("An amount of zero")


@dataclass(frozen=True)
class LeftOut:
    line: int
    reason: str
    text: str


@dataclass(frozen=True)
class Part:
    movements: list[Movement] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    is_checked: bool = False
    closing: int | None = None
    days: tuple[date, ...] = ()
    """The first and last day that it covers, where it states them."""
    refusal: Refusal | None = None
    """Why it is not the member's. It is raised if no part of the file is."""


def leave_out(line: int, reason: Omission, *texts: str) -> LeftOut:
    return LeftOut(line, reason.value, " · ".join(" ".join(text.split()) for text in texts if text)[:_QUOTED])


def foreign(account: str | None, currency: str | None, rows: Iterable[tuple[int, list[str]]]) -> Part | None:
    """A statement of another account or currency, with all its rows left out. None if it is the member's."""
    if account and not is_members(account):
        reason = Omission.OTHER_ACCOUNT
        refusal = reasons.OTHER_BANK_ACCOUNT(given=account[:34], expected=settings.MEMBER_BANK_ACCOUNT)
    elif currency and not is_dong(currency):
        reason, refusal = Omission.OTHER_CURRENCY, reasons.OTHER_CURRENCY(currency=currency[:20])
    else:
        return None
    return Part(left_out=[leave_out(line, reason, *texts) for line, texts in rows], refusal=refusal)


def is_members(account: str) -> bool:
    """Banks group the digits and put a bank, branch or currency code beside them. Spreadsheets drop zeros."""
    own = fold(settings.MEMBER_BANK_ACCOUNT).lstrip("0")
    spellings = [fold(account)]
    for piece in account[:100].split("/"):
        groups = accumulate(re.findall("[0-9]+", piece))
        spellings += [digits for digits in groups if len(digits) >= _SHORTEST_ACCOUNT]
    return any(spelling.lstrip("0") == own for spelling in spellings)


def is_dong(currency: str) -> bool:
    """True unless it is another currency's code, or thousands of dong. "All" is the name of a filter."""
    if re.match("nghìn|ngàn|triệu|thousand|million|1[.,]?000", currency.casefold()):
        return False
    code = re.match(r"([A-Z]{3})(?!\w)", currency.upper())
    return code is None or code[1] in ("VND", "ALL") or not is_currency(code[1])
