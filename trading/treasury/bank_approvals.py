"""Acts at the bank that need a second person: moving a deposit, and booking the member's own money."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db.models import Sum
from django.utils.translation import gettext as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure, bank_and_account_locks
from accounts.customers.locking import locked, locked_pair
from accounts.customers.models import Account
from accounts.funding import reasons
from accounts.funding.bank.entries import record_entry
from accounts.funding.bank_lock import bank_lock
from accounts.funding.deposit_moves import move_deposit
from accounts.funding.models import BankDebit, BankEntry, BankLine, Deposit
from accounts.users.models import User
from trading.risk.models import Deficit
from trading.risk.selectors import overview

Kind = Proposal.Kind


def propose_deposit_move(*, deposit_id: int, account_id: int, reason: str, by: User) -> Proposal:
    deposit = Deposit.objects.get(id=deposit_id)
    if deposit.owner.id == account_id:
        raise reasons.SAME_ACCOUNT(account=deposit.owner)
    return proposals.submit(
        Kind.DEPOSIT_MOVE,
        deposit.id,
        by,
        account_id=account_id,
        amount=deposit.amount,
        bank_reference=deposit.bank_reference,
        reason=reason,
        terms={"deposit_id": deposit.id, "from_account_id": deposit.owner.id},
    )


def propose_bank_entry(
    *,
    kind: str,
    amount: int,
    reason: str,
    key: str,
    by: User,
    line_id: int | None = None,
    debit_id: int | None = None,
) -> Proposal:
    terms = {"kind": kind, "debit_id": debit_id}
    return proposals.submit(
        Kind.BANK_ENTRY, key, by, amount=amount, reason=reason, line_id=line_id, terms=terms
    )


def propose_cover(*, account_id: int, amount: int, reason: str, key: str, by: User) -> Proposal:
    return proposals.submit(Kind.DEFICIT_COVER, key, by, account_id=account_id, amount=amount, reason=reason)


def uncovered_deficit(account_id: int) -> int:
    deficit = Deficit.objects.filter(account=account_id, paid_at=None).first()
    if deficit is None:
        return 0
    covers = BankEntry.objects.filter(account=account_id, time__gte=deficit.time)
    covered: int = covers.aggregate(total=Sum("amount", default=0))["total"]
    return max(0, -overview(account_id).valuation.figures.equity - covered)


def _cover(it: Proposal, by: User) -> None:
    """The member's money replaces what the deficit took from other customers'. The customer still owes it."""
    terms = it.pick("account_id", "amount", "reason")
    with locked(terms["account_id"]) as account:
        if terms["amount"] > (uncovered := uncovered_deficit(account.id)):
            raise reasons.COVER_EXCEEDS_DEFICIT(account=account, uncovered=uncovered)
        record_entry(kind=BankEntry.Kind.COVER, **terms, by=by)


@contextmanager
def _bank_and_both_accounts(it: Proposal) -> Iterator[None]:
    with bank_lock(), locked_pair(it.terms["from_account_id"], it.pick("account_id")["account_id"]):
        yield


def _move_rows(it: Proposal) -> Iterator[Row]:
    wrong = Account.objects.get(id=it.terms["from_account_id"])
    for label, account in ((_("Taken from"), wrong), (_("Given to"), it.account)):
        yield Row(label, f"{account.number} · {account.customer.name}" if account else None)
    available = overview(wrong.id).valuation.figures.available
    after = available - (it.amount or 0)
    yield Row(
        _("Available in the account that loses it"), after, available, _("Now"), "VND", is_large=after < 0
    )
    if line := BankLine.objects.filter(deposit=it.terms["deposit_id"]).first():
        yield from _bank_rows(line.memo, line.payer)


def _entry_rows(it: Proposal) -> Iterator[Row]:
    yield Row(_("Booked as"), str(BankEntry.Kind(it.terms["kind"]).label))
    if debit := BankDebit.objects.filter(id=it.terms["debit_id"]).first():
        yield from _bank_rows(debit.memo, debit.payee)


def _cover_rows(it: Proposal) -> Iterator[Row]:
    uncovered = uncovered_deficit(it.pick("account_id")["account_id"])
    yield Row(_("Paid in by the member"), it.amount, uncovered, _("Deficit not yet covered"), "VND")


def _bank_rows(memo: str, party: str) -> Iterator[Row]:
    yield Row(_("The bank's memo"), memo)
    if party:
        yield Row(_("Named by the bank"), party)


DEPOSIT_MOVE = Procedure(
    permission="funding.add_depositmove",
    carry_out=lambda it, by: move_deposit(**it.terms, **it.pick("account_id", "reason"), by=by),
    rows=_move_rows,
    lock=_bank_and_both_accounts,
)
BANK_ENTRY = Procedure(
    permission="funding.add_bankentry",
    carry_out=lambda it, by: record_entry(**it.terms, **it.pick("amount", "reason", "line_id"), by=by),
    rows=_entry_rows,
    lock=bank_and_account_locks,
    is_keyed=True,
)
DEFICIT_COVER = Procedure(
    permission="funding.add_bankentry",
    carry_out=_cover,
    rows=_cover_rows,
    lock=bank_and_account_locks,
    is_keyed=True,
)
