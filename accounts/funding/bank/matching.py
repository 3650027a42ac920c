"""What each reported transfer is: news, or something already on record. This only reads."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date

from django.db.models import Func, Q, QuerySet, Value
from django.db.models.functions import Lower

from accounts.core.days import VIETNAM
from accounts.customers.models import Account
from accounts.funding.bank.payers import is_holder, is_named
from accounts.funding.bank.transfers import NEAR, Likeness, Transfer, across_sources, on_statements, pair
from accounts.funding.memos import (
    accounts_named,
    is_returned,
    may_lack_a_digit,
    payer_quoted,
    withdrawal_quoted,
)
from accounts.funding.models import BankLine, Deposit, DepositMove

Finding = BankLine.Finding
Record = BankLine | Deposit
Moved = dict[int | None, list[Account]]
"""The accounts that have had each moved deposit, in turn, by its id. Few deposits are ever moved."""


@dataclass(frozen=True)
class Verdict:
    transfer: Transfer
    finding: Finding
    account: Account | None
    earlier: Record | None = None
    """What it is the same as, or resembles."""


def recognise(transfers: Sequence[Transfer], source: BankLine.Source) -> list[Verdict]:
    if not transfers:
        return []
    new = dict(enumerate(transfers))
    lines = lines_near(transfers)
    is_statement = source == BankLine.Source.STATEMENT
    own = {line: told(line) for line in lines.filter(source=source, supplier="")}
    repeats = pair(new, own, on_statements if is_statement else _on_webhook)
    unpaired: list[Record] = [*lines.exclude(source=source).filter(twin=None, echo=None), *by_hand(transfers)]
    if not is_statement:  # First, so that a second webhook does not take an equal payment's statement line.
        unpaired = [*_from_other_webhooks(lines, transfers[0].supplier), *unpaired]
    rest = {place: each for place, each in new.items() if place not in repeats}
    moved = _moved_deposits()
    echoes = pair(rest, {record: _as_owned(record, moved) for record in unpaired}, across_sources)
    named = Account.objects.select_related("customer").in_bulk(
        {number for each in transfers for number in each.accounts}, field_name="number"
    )
    return [
        _verdict(each, repeats.get(place) or echoes.get(place), named, moved) for place, each in new.items()
    ]


def repeat_of(line: BankLine, transfer: Transfer) -> Verdict:
    """For a transfer that a webhook reports again under the same id."""
    return _verdict(transfer, (line, Likeness.PROVEN), {}, _moved_deposits())


def lines_near(transfers: Collection[Transfer]) -> QuerySet[BankLine]:
    near = Q(date__range=_days(transfers)) | Q(reference__in=_references(transfers))
    return BankLine.objects.filter(near).select_related("account__customer").order_by("id")


def by_hand(transfers: Collection[Transfer]) -> QuerySet[Deposit]:
    """Deposits that may be among the transfers, and that the bank has not yet reported."""
    codes = {code for each in transfers for code in each.codes_quoted}
    alike = Q(amount__in={each.amount for each in transfers}) | Q(code__in=codes)
    near = (Q(time__date__range=_days(transfers)) & alike) | Q(bank_reference__in=_references(transfers))
    code = Func(Lower("bank_reference"), Value("[^a-z0-9]"), Value(""), Value("g"), function="regexp_replace")
    deposits = Deposit.objects.alias(code=code).filter(near, line=None)
    return deposits.select_related("account__customer").order_by("id")


def told(record: Record) -> Transfer:
    if isinstance(record, Deposit):
        day, owner = record.time.astimezone(VIETNAM).date(), frozenset([record.account.number])
        return Transfer(day, record.amount, reference=record.bank_reference, accounts=owner, is_by_hand=True)
    named = accounts_named(record.memo)
    return Transfer(
        record.date,
        record.amount,
        record.memo,
        record.reference,
        record.clock,
        record.balance,
        named,
        record.payer,
        record.payer_account,
        supplier=record.supplier,
        recorded_at=record.time,
    )


def _from_other_webhooks(lines: QuerySet[BankLine], supplier: str) -> QuerySet[BankLine]:
    """The transfers that another webhook has reported, and this one has not."""
    return (
        lines.filter(source=BankLine.Source.WEBHOOK)
        .exclude(supplier=supplier)
        .exclude(calls__supplier=supplier)
    )


def _moved_deposits() -> Moved:
    moved: Moved = {}
    for move in DepositMove.objects.select_related("from_account", "account__customer"):
        moved.setdefault(move.deposit_id, [move.from_account]).append(move.account)
    return moved


def _owners(record: Record, moved: Moved) -> list[Account]:
    return moved.get(record.id if isinstance(record, Deposit) else record.deposit_id, [])


def _as_owned(record: Record, moved: Moved) -> Transfer:
    """Staff may have found an owner that the memo did not name, or moved the deposit to one."""
    transfer = replace(told(record), moved_among=frozenset(each.number for each in _owners(record, moved)))
    return replace(transfer, accounts=frozenset([record.account.number])) if record.account else transfer


def _on_webhook(new: Transfer, old: Transfer) -> Likeness:
    """Only in the portal's own format does a reference identify a transfer."""
    return Likeness.PROVEN if not new.supplier and new.reference == old.reference else Likeness.DIFFERENT


def _verdict(
    transfer: Transfer, paired: tuple[Record, Likeness] | None, named: dict[str, Account], moved: Moved
) -> Verdict:
    account = named.get(min(transfer.accounts)) if len(transfer.accounts) == 1 else None
    if paired is None and (doubt := _doubt(transfer, account)):
        return Verdict(transfer, doubt, None)
    if paired is None and account and (hindrance := _hindrance(transfer, account)):
        return Verdict(transfer, hindrance, account)
    if paired is None:
        without = {0: Finding.NO_ACCOUNT, 1: Finding.UNKNOWN_ACCOUNT}
        finding = (
            Finding.MATCHED if account else without.get(len(transfer.accounts), Finding.SEVERAL_ACCOUNTS)
        )
        return Verdict(transfer, finding, account)
    earlier = paired[0]
    if paired[1] is Likeness.DOUBTFUL:
        return Verdict(transfer, Finding.DOUBTFUL, account, earlier)
    finding = Finding.BY_HAND if isinstance(earlier, Deposit) else Finding(f"by_{earlier.source}")
    owners = _owners(earlier, moved)
    return Verdict(transfer, finding, owners[-1] if owners else earlier.account, earlier)


def _doubt(transfer: Transfer, account: Account | None) -> Finding | None:
    """Why the money may not be that of the account in the memo."""
    if transfer.doubt:
        return Finding(transfer.doubt)
    if is_returned(transfer.memo) and (account or withdrawal_quoted(transfer.memo)):
        return Finding.RETURNED
    if account is None:
        return None
    if is_named(transfer.payer):  # The holder's name settles a number that is in doubt.
        return None if is_holder(transfer.payer, account.customer.name) else Finding.OTHER_PAYER
    if (quoted := payer_quoted(transfer.memo)) and not is_holder(quoted, account.customer.name):
        return Finding.OTHER_PAYER
    return Finding.UNSURE_NUMBER if may_lack_a_digit(transfer.memo) else None


def _hindrance(transfer: Transfer, account: Account) -> Finding | None:
    if account.status == Account.Status.CLOSED:
        return Finding.CLOSED_ACCOUNT
    if account.moved_in and transfer.date <= account.opened_at.astimezone(VIETNAM).date():
        return Finding.BEFORE_MOVE
    return None


def _days(transfers: Collection[Transfer]) -> tuple[date, date]:
    return min(each.date for each in transfers) - NEAR, max(each.date for each in transfers) + NEAR


def _references(transfers: Collection[Transfer]) -> set[str]:
    return {each.reference for each in transfers if each.reference}
