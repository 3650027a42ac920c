"""The report on a bank statement, and the bank book beside the bank's balance."""

from collections.abc import Sequence
from typing import Any

from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.core import wording
from accounts.funding.bank.balance import compare_with_bank
from accounts.funding.bank.payers import is_holder, is_named
from accounts.funding.bank.reports import Item, Outcome, Report
from accounts.funding.bank_files.parts import Omission
from accounts.funding.models import BankDebit, BankLine, BankStatement
from portal.office.bank.columns import debit_finding
from portal.office.ui import cells
from portal.office.ui.tables import Column, Facts, Panel, Table

SHOWN = 500


def _memo(item: Item) -> str:
    return cells.two_lines(cells.prose(item.memo), item.party) if item.party else cells.prose(item.memo)


def _why(item: Item) -> str:
    """A credit that came by the webhook may be shown to have another payer only by the statement."""
    if (
        item.outcome is Outcome.DUPLICATE
        and item.holder
        and is_named(item.party)
        and not is_holder(item.party, item.holder)
    ):
        return cells.two_lines(BankLine.Finding(item.finding).label, cells.badge(_("Another payer"), "bad"))
    return cells.prose(BankLine.Finding(item.finding).label)


def _debit(item: Item) -> str:
    return cells.prose(BankLine.Status.KNOWN.label) if item.is_known else debit_finding(item.finding)


def _held(account: str, holder: str) -> str:
    """The name wraps, where a second line would be cut short."""
    return format_html("<div>{}</div><small>{}</small>", account, cells.prose(holder))


def _suggested(item: Item) -> str:
    return format_html_join("", "<div>{}</div>", ([_held(s.account, s.holder)] for s in item.suggestions[:2]))


_LINE = Column(_("line"), lambda item: item.line)
_ITEM = [
    _LINE,
    Column(_("date"), lambda item: wording.day(item.date)),
    Column(_("amount"), lambda item: wording.vnd(item.amount), numeric=True),
    Column(_("memo"), _memo),
]
_OWNER = Column(_("account"), lambda item: item.account and _held(item.account, item.holder))
_WHY = Column(_("finding"), _why)
_LEFT_OUT = [
    _LINE,
    Column(_("reason"), lambda row: cells.prose(Omission(row.reason).label)),
    Column(_("what it says"), lambda row: cells.prose(row.text)),
]
_WHOLE = [
    Column(_("Rows taken"), lambda report: wording.number(report.taken)),
    Column(_("Rows left out"), lambda report: wording.number(len(report.left_out))),
    Column(
        _("Totals and balances"),
        lambda report: (
            cells.badge(_("They add up"), "good")
            if report.is_checked
            else cells.badge(_("None in the file"), "warn")
        ),
    ),
    Column(
        _("balance at the bank"),
        lambda report: None if report.closing_balance is None else wording.vnd(report.closing_balance),
    ),
]


def report_panels(report: Report) -> list[Panel]:
    """The sums, then the lines by outcome, those that need staff first."""

    def of(outcome: Outcome) -> list[Item]:
        return [item for item in report.lines if item.outcome is outcome]

    debits = [item for item in report.ignored if item.amount]
    debits.sort(key=lambda item: item.is_known or item.finding == BankDebit.Finding.PAYS)
    groups = [
        (
            Outcome.UNMATCHED.label,
            of(Outcome.UNMATCHED),
            [*_ITEM, _WHY, Column(_("may belong to"), _suggested)],
        ),
        (Outcome.MATCHED.label, of(Outcome.MATCHED), [*_ITEM, _OWNER]),
        (Outcome.DUPLICATE.label, of(Outcome.DUPLICATE), [*_ITEM, _OWNER, _WHY]),
        (_("Not deposits"), debits, [*_ITEM, _OWNER, Column(_("finding"), _debit)]),
    ]
    sums = [*(_sum(title, items) for title, items, _shown in groups), *_WHOLE]
    tables = [_table(title, shown, items) for title, items, shown in groups if items]
    if report.left_out:
        tables.append(Table(_("Rows left out"), _LEFT_OUT, report.left_out))
    return [Facts("", sums, report), *tables]


def comparison_panels(of: BankStatement | None = None) -> list[Panel]:
    """Empty until a statement with a balance has been imported, or if `of` is not the newest such."""
    found = compare_with_bank()
    if found is None or found.statement.last_day is None or of not in (None, found.statement):
        return []
    title = _("The bank book and the statement to %(day)s") % {"day": wording.day(found.statement.last_day)}
    return [Facts(title, _COMPARISON, found)]


def _amount(label: StrOrPromise, name: str) -> Column:
    return Column(label, lambda row: wording.vnd(getattr(row, name)))


_COMPARISON = [
    _amount(_("The bank book now"), "book"),
    _amount(_("Deposits since the statement"), "later_deposits"),
    _amount(_("Withdrawals not yet debited"), "unpaid_withdrawals"),
    _amount(_("Waiting bank lines"), "waiting_credits"),
    _amount(_("Bank debits to check"), "waiting_debits"),
    _amount(_("The bank should hold"), "expected"),
    _amount(_("The statement's balance"), "stated"),
    Column(
        _("Not explained"),
        lambda row: cells.badge(wording.vnd(row.difference), "bad" if row.difference else "good"),
    ),
]


def _sum(title: StrOrPromise, items: list[Item]) -> Column:
    total = wording.vnd(sum(item.amount for item in items))
    return Column(title, lambda _report: cells.two_lines(wording.number(len(items)), total))


def _table(title: StrOrPromise, shown: list[Column], rows: Sequence[Any]) -> Table:
    if len(rows) > SHOWN:
        title = _("%(title)s: the first %(count)d") % {"title": title, "count": SHOWN}
    return Table(title, shown, rows[:SHOWN])
