"""Columns of bank lines, and the report on a bank statement."""

from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.core import wording
from accounts.funding.bank.reports import Item, Outcome, Report
from accounts.funding.models import BankLine
from portal.office.ui import cells
from portal.office.ui.tables import Column, Facts, Panel, Table, buttons, fields

SHOWN = 500

_TONES = {"waiting": "warn", "credited": "good"}


def _decisions(line: BankLine) -> str:
    if not line.is_open:
        return ""
    assign, aside = (reverse(f"admin:{name}", args=[line.id]) for name in ("assign", "set_aside"))
    if line.status == BankLine.Status.SET_ASIDE:
        return cells.button(_("Assign"), assign)
    return format_html(
        "{}{}", cells.button(_("Assign"), assign, "primary"), cells.button(_("Set aside this line"), aside)
    )


STATUS = Column(_("status"), lambda row: cells.badge(row.get_status_display(), _TONES.get(row.status, "")))
FINDING = Column(_("finding"), lambda row: cells.prose(row.get_finding_display()))
DECISIONS = buttons("funding.change_bankline", _decisions)
TRANSFER = [
    Column(
        _("bank line"),
        lambda row: cells.link(row, cells.two_lines(wording.day(row.date), row)),
        sort="date",
        exported=[(_("date"), lambda row: row.date), (_("bank line"), str)],
    ),
    *fields(BankLine, "amount", "memo"),
]
WAITING = [*TRANSFER, FINDING, DECISIONS]

_ITEM = [
    Column(_("line"), lambda item: item.line),
    Column(_("date"), lambda item: wording.day(item.date)),
    Column(_("amount"), lambda item: wording.vnd(item.amount), numeric=True),
    Column(_("memo"), lambda item: cells.prose(item.memo)),
]
_OWNER = Column(_("account"), lambda item: item.account)
_WHY = Column(_("finding"), lambda item: cells.prose(BankLine.Finding(item.finding).label))


def report_panels(report: Report) -> list[Panel]:
    """The sums, then the lines by outcome, those that need staff first."""

    def of(outcome: Outcome) -> list[Item]:
        return [item for item in report.lines if item.outcome is outcome]

    groups = [
        (Outcome.UNMATCHED.label, of(Outcome.UNMATCHED), [*_ITEM, _WHY]),
        (Outcome.MATCHED.label, of(Outcome.MATCHED), [*_ITEM, _OWNER]),
        (Outcome.DUPLICATE.label, of(Outcome.DUPLICATE), [*_ITEM, _OWNER, _WHY]),
        (_("Not deposits"), report.ignored, _ITEM),
    ]
    sums = [*(_sum(title, items) for title, items, _shown in groups), _CHECK]
    tables = [Table(_cut(title, items), shown, items[:SHOWN]) for title, items, shown in groups if items]
    return [Facts("", sums, report), *tables]


_CHECK = Column(
    _("Totals and balances"),
    lambda report: (
        cells.badge(_("They add up"), "good")
        if report.is_checked
        else cells.badge(_("None in the file"), "warn")
    ),
)


def _sum(title: StrOrPromise, items: list[Item]) -> Column:
    total = wording.vnd(sum(item.amount for item in items))
    return Column(title, lambda _report: cells.two_lines(wording.number(len(items)), total))


def _cut(title: StrOrPromise, items: list[Item]) -> StrOrPromise:
    if len(items) <= SHOWN:
        return title
    return _("%(title)s: the first %(count)d") % {"title": title, "count": SHOWN}
