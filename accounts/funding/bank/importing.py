"""Importing a bank statement."""

from collections.abc import Sequence
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.db.snapshot import snapshot
from accounts.core.refusals import Reason, Unavailable
from accounts.funding.bank.lines import credit_if_matched, record
from accounts.funding.bank.matching import Verdict, recognise
from accounts.funding.bank.reports import Item, Report
from accounts.funding.bank.transfers import Transfer, normal_reference
from accounts.funding.bank_files.reading import Contents, read_statement
from accounts.funding.bank_lock import bank_lock
from accounts.funding.memos import accounts_named
from accounts.funding.models import BankLine, BankStatement
from accounts.users.models import User

IMPORT_UNFINISHED = Reason(
    "import_unfinished",
    _("The statement is recorded, but these accounts were busy: {accounts}. Import it again to finish."),
    Unavailable,
)

_DRAFTS_LAST = timedelta(days=1)
_SOURCE = BankLine.Source.STATEMENT


def preview_statement(*, data: bytes) -> Report:
    contents = read_statement(data)
    with snapshot():
        return _report(contents, recognise(_transfers(contents), _SOURCE))


def upload_statement(*, name: str, data: bytes, by: User) -> BankStatement:
    """Keep a readable file as a draft, for staff to look over before they import it."""
    read_statement(data)
    BankStatement.objects.filter(imported_at=None, uploaded_at__lt=timezone.now() - _DRAFTS_LAST).delete()
    return BankStatement.objects.create(
        name=name[:200], content=data, uploaded_at=timezone.now(), uploaded_by=by
    )


def import_statement(*, statement_id: int, by: User) -> Report:
    """Record every line at once, then credit them one by one. Repeating it finishes what was cut short."""
    statement = BankStatement.objects.get(id=statement_id)
    contents = read_statement(bytes(statement.content))
    with bank_lock():
        verdicts = recognise(_transfers(contents), _SOURCE)
        lines = record(verdicts, _SOURCE, statement)
        report = _report(contents, verdicts)
        draft = BankStatement.objects.filter(id=statement_id, imported_at=None)
        draft.update(imported_at=clock.now(), report=report.stored())
    _credit([line.twin or line for line in lines], by)
    return report


def _credit(lines: Sequence[BankLine], by: User) -> None:
    busy = set()
    for line in lines:
        try:
            if line.account not in busy:
                credit_if_matched(line, by=by)
        except Unavailable:
            busy.add(line.account)
    if busy:
        raise IMPORT_UNFINISHED(accounts=", ".join(sorted(map(str, busy))))


def _transfers(contents: Contents) -> list[Transfer]:
    return [
        Transfer(
            date=each.date,
            amount=each.credit,
            memo=each.memo,
            reference=normal_reference(each.reference),
            clock=each.clock,
            balance=each.balance,
            accounts=accounts_named(each.memo),
        )
        for each in contents.movements
        if each.credit > 0
    ]


def _report(contents: Contents, verdicts: Sequence[Verdict]) -> Report:
    credits = [each for each in contents.movements if each.credit > 0]
    lines = [
        Item(
            each.line,
            each.date,
            each.credit,
            each.memo,
            found.account.number if found.account else None,
            found.finding,
        )
        for each, found in zip(credits, verdicts, strict=True)
    ]
    others = [each for each in contents.movements if each.credit <= 0]
    ignored = [Item(each.line, each.date, each.credit - each.debit, each.memo) for each in others]
    return Report(lines, ignored, contents.is_checked)
