"""Importing a bank statement."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from operator import attrgetter

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.core import clock, progress
from accounts.core.db.snapshot import snapshot
from accounts.core.refusals import Reason, Unavailable
from accounts.customers.models import Account
from accounts.funding.bank.debits import record_debits
from accounts.funding.bank.lines import credit_if_matched, record
from accounts.funding.bank.matching import Verdict, recognise
from accounts.funding.bank.payouts import DebitVerdict, recognise_debits
from accounts.funding.bank.reports import Item, Outcome, Report, outcome_of
from accounts.funding.bank.suggestions import suggest
from accounts.funding.bank.transfers import Transfer, normal_reference
from accounts.funding.bank_files.parts import Movement, Omission, leave_out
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
_SUGGESTED_LINES = 200
"""A report suggests accounts for this many waiting lines. The page of any line does."""
_SOURCE = BankLine.Source.STATEMENT


def preview_statement(*, data: bytes) -> Report:
    contents = read_statement(data)
    with snapshot():
        return _report(
            contents, recognise(_transfers(contents), _SOURCE), recognise_debits(_debits(contents))
        )


def upload_statement(*, name: str, data: bytes, by: User) -> BankStatement:
    """Keep a readable file as a draft, for staff to look over before they import it."""
    read_statement(data)
    return keep_statement(name=name, data=data, by=by)


def keep_statement(*, name: str, data: bytes, by: User) -> BankStatement:
    """Keep a file as a draft without reading it."""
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
        debits = recognise_debits(_debits(contents))
        record_debits(debits, statement)
        report = _report(contents, verdicts, debits)
        first_day, last_day = contents.days or (None, None)
        draft = BankStatement.objects.filter(id=statement_id, imported_at=None)
        draft.update(
            imported_at=clock.now(),
            report=report.stored(),
            first_day=first_day,
            last_day=last_day,
            closing_balance=contents.closing,
        )
    _credit([line.twin or line for line in lines], by)
    return report


def _credit(lines: Sequence[BankLine], by: User) -> None:
    busy = set()
    for line in progress.counted(lines):
        try:
            if line.account not in busy:
                credit_if_matched(line, by=by)
        except Unavailable:
            busy.add(line.account)
    if busy:
        raise IMPORT_UNFINISHED(accounts=", ".join(sorted(map(str, busy))))


def _credits(contents: Contents) -> list[Movement]:
    return [each for each in contents.movements if each.credit > 0]


def _debits(contents: Contents) -> list[Movement]:
    return [each for each in contents.movements if each.credit <= 0 and each.change]


def _transfers(contents: Contents) -> list[Transfer]:
    transfers = [_transfer(each) for each in _credits(contents)]
    by_amount = defaultdict(list)
    for place, transfer in enumerate(transfers):
        by_amount[transfer.amount].append(place)
    for reversal in (_transfer(each) for each in contents.movements if each.credit < 0):
        rivals = by_amount[-reversal.amount]
        if (found := _reversed_by(reversal, {place: transfers[place] for place in rivals[:100]})) is not None:
            rivals.remove(found)
            transfers[found] = replace(transfers[found], doubt=BankLine.Finding.REVERSED)
    return transfers


def _reversed_by(reversal: Transfer, credits: dict[int, Transfer]) -> int | None:
    """The place of the credit that shares its reference, or else its account or its memo."""
    for trait in ("code", "accounts", "words"):
        for place, credit in credits.items():
            if credit.date <= reversal.date and getattr(credit, trait) == (getattr(reversal, trait) or None):
                return place
    return None


def _transfer(movement: Movement) -> Transfer:
    return Transfer(
        date=movement.date,
        amount=movement.credit,
        memo=movement.memo,
        reference=normal_reference(movement.reference),
        clock=movement.clock,
        balance=movement.balance,
        accounts=accounts_named(movement.memo),
        payer=movement.party,
        payer_account=movement.party_account,
        doubt=BankLine.Finding.BATCH if movement.is_batch else "",
    )


def _report(contents: Contents, verdicts: Sequence[Verdict], debits: Sequence[DebitVerdict]) -> Report:
    waiting = [place for place, each in enumerate(verdicts) if outcome_of(each.finding) is Outcome.UNMATCHED]
    waiting = waiting[:_SUGGESTED_LINES]
    suggested = dict(zip(waiting, suggest([verdicts[place].transfer for place in waiting]), strict=True))
    lines = [
        replace(_item(each, found.account), finding=found.finding, suggestions=suggested.get(place, []))
        for place, (each, found) in enumerate(zip(_credits(contents), verdicts, strict=True))
    ]
    ignored = [
        replace(_item(each, found.account), finding=found.debit.finding, is_known=found.is_known)
        for each, found in zip(_debits(contents), debits, strict=True)
    ]
    zeros = [each for each in contents.movements if not each.change]
    ignored += [_item(each, None) for each in zeros]
    left_out = [*contents.left_out, *(leave_out(each.line, Omission.ZERO, each.memo) for each in zeros)]
    by_line = attrgetter("line")
    return Report(
        lines,
        sorted(ignored, key=by_line),
        contents.is_checked,
        sorted(left_out, key=by_line),
        contents.closing,
    )


def _item(movement: Movement, account: Account | None) -> Item:
    number, holder = (account.number, account.customer.name) if account else (None, "")
    return Item(
        movement.line, movement.date, movement.change, movement.memo, number, "", holder, movement.party
    )
