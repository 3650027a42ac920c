"""Columns of bank lines and debits."""

from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.core import wording
from accounts.funding.models import BankDebit, BankLine
from portal.office.ui import cells
from portal.office.ui.tables import Column, buttons, fields

_TONES = {"waiting": "warn", "credited": "good", "paired": "good"}
_HARMLESS = ("", BankDebit.Finding.PAYS, BankDebit.Finding.CHARGE, BankDebit.Finding.NO_WITHDRAWAL)


def debit_finding(finding: str) -> str:
    """Empty in the report of a statement that was imported before debits were paired."""
    label = finding and BankDebit.Finding(finding).label
    return cells.prose(
        label if finding in _HARMLESS else format_html('<span class="o-tone bad">{}</span>', label)
    )


def _choices(row: BankLine | BankDebit, main: tuple[object, str], book: str, aside: str) -> str:
    if not row.is_open:
        return ""
    is_waiting = row.status == row.Status.WAITING
    choices = [(*main, "primary" if is_waiting else ""), (_("Book it"), book, "")]
    choices += [(_("Set aside this line"), aside, "")] if is_waiting else []
    links = (
        [cells.button(text, reverse(f"admin:{name}", args=[row.id]), style)] for text, name, style in choices
    )
    return format_html_join("", "{}", links)


def _decisions(line: BankLine) -> str:
    return _choices(line, (_("Assign"), "assign"), "book_line", "set_aside")


def _debit_decisions(debit: BankDebit) -> str:
    return _choices(debit, (_("Pair"), "pair_debit"), "book_debit", "set_debit_aside")


def _dated(label: StrOrPromise) -> Column:
    return Column(
        label,
        lambda row: cells.link(row, cells.two_lines(wording.day(row.date), row)),
        sort="date",
        exported=[(_("date"), lambda row: row.date), (label, str)],
    )


STATUS = Column(_("status"), lambda row: cells.badge(row.get_status_display(), _TONES.get(row.status, "")))
FINDING = Column(_("finding"), lambda row: cells.prose(row.get_finding_display()))
DECISIONS = buttons("funding.change_bankline", _decisions)
TRANSFER = [_dated(_("bank line")), *fields(BankLine, "amount", "memo")]
WAITING = [*TRANSFER, FINDING, DECISIONS]

DEBIT_FINDING = Column(_("finding"), lambda row: debit_finding(row.finding))
DEBIT_DECISIONS = buttons("funding.change_bankdebit", _debit_decisions)
DEBIT = [_dated(_("bank debit")), *fields(BankDebit, "amount", "memo"), DEBIT_FINDING]
COVER = buttons(
    "funding.add_bankentry",
    lambda deficit: (
        ""
        if deficit.paid_at
        else cells.button(_("Cover a deficit"), reverse("admin:cover_deficit", args=[deficit.account_id]))
    ),
)
