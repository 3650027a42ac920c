"""The acts on customers' cash that need a second person: proposing each, and what approving it does."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from django.db.models import Max
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure, bank_and_account_locks
from accounts.core.refusals import Reason, Refusal
from accounts.funding import reasons
from accounts.funding.adjustments import adjust
from accounts.funding.bank.lines import assign_line
from accounts.funding.bank.transfers import normal_reference
from accounts.funding.bank_lock import bank_lock
from accounts.funding.deposits import confirm_deposit
from accounts.funding.models import BankLine, Deposit, Withdrawal, WithdrawalInstruction
from accounts.users.models import User
from trading.treasury import withdrawals

Kind = Proposal.Kind

OWN_WITHDRAWAL = Reason(
    proposals.SAME_PERSON.code,
    _("You entered this withdrawal, so another member of staff must approve its payment."),
    because="entered",
)


@dataclass(frozen=True)
class Instructed:
    withdrawal: Withdrawal
    proposal: Proposal | None = None
    obstacle: str = ""
    """Why the payment cannot be proposed yet, such as the hour. The money stays held."""


def propose_deposit(
    *, account_id: int, amount: int, bank_reference: str, by: User, separate: bool = False
) -> Proposal:
    reference = normal_reference(bank_reference)
    terms = {"account_id": account_id, "amount": amount, "bank_reference": reference, "separate": separate}
    return proposals.submit(Kind.DEPOSIT, reference, by, **terms)


def propose_assignment(*, line_id: int, account_id: int, by: User, separate: bool = False) -> Proposal:
    line = BankLine.objects.get(id=line_id)
    terms = {"account_id": account_id, "amount": line.amount, "bank_reference": line.reference}
    return proposals.submit(Kind.LINE, line.id, by, line=line, separate=separate, **terms)


def propose_payment(*, withdrawal_id: int, by: User) -> Proposal:
    return proposals.submit(Kind.WITHDRAWAL, withdrawal_id, by, **_terms_of(withdrawal_id))


def propose_withdrawal(
    *, account_id: int, amount: int, channel: str, evidence: str, key: str, by: User
) -> Instructed:
    """Hold a withdrawal on the customer's instruction, and propose its payment if that can be done now."""
    with bank_lock():  # Proposing needs it, and it must be taken before the account's lock.
        withdrawal = withdrawals.enter_withdrawal(
            account_id=account_id, amount=amount, channel=channel, evidence=evidence, key=key, by=by
        )
        if earlier := withdrawal.proposal_set.filter(kind=Kind.WITHDRAWAL).order_by("id").first():
            return Instructed(withdrawal, earlier)
        try:
            return Instructed(withdrawal, propose_payment(withdrawal_id=withdrawal.id, by=by))
        except Refusal as refusal:
            return Instructed(withdrawal, obstacle=refusal.detail)


def propose_return(*, withdrawal_id: int, reason: str, by: User) -> Proposal:
    return proposals.submit(Kind.RETURN, withdrawal_id, by, reason=reason, **_terms_of(withdrawal_id))


def propose_adjustment(
    *, account_id: int, amount: int, against: str, reason: str, key: str, by: User
) -> Proposal:
    return proposals.submit(
        Kind.ADJUSTMENT, key, by, account_id=account_id, amount=amount, against=against, reason=reason
    )


def propose_bank_account(
    *, account_id: int, bank_name: str, bank_account_number: str, reason: str, by: User
) -> Proposal:
    terms = {"bank_name": bank_name, "bank_account_number": bank_account_number, "reason": reason}
    return proposals.submit(Kind.BANK_ACCOUNT, account_id, by, account_id=account_id, **terms)


def approve(*, proposal_id: int, by: User) -> Proposal:
    return proposals.approve(proposal_id=proposal_id, by=by)


def _terms_of(withdrawal_id: int) -> dict[str, Any]:
    copied = Withdrawal.objects.values("account_id", "amount", "bank_name", "bank_account_number")
    return {"withdrawal_id": withdrawal_id, **copied.get(id=withdrawal_id)}


def _credit(it: Proposal, by: User) -> None:
    """A transfer that is already credited is refused, so that an approval always stands for money moved."""
    newest = Deposit.objects.aggregate(id=Max("id", default=0))["id"]
    deposit = confirm_deposit(**it.pick("account_id", "amount", "bank_reference", "separate"), by=by)
    if deposit.id <= newest:
        raise reasons.DUPLICATE_DEPOSIT(
            bank_reference=deposit.bank_reference, amount=deposit.amount, account=deposit.account
        )


def _pay(it: Proposal, by: User) -> None:
    is_approval = it.status == Proposal.Status.APPROVED  # Proposing runs this too, as a trial.
    if is_approval and WithdrawalInstruction.objects.filter(withdrawal=it.withdrawal, entered_by=by).exists():
        raise OWN_WITHDRAWAL()
    withdrawals.pay_withdrawal(**it.pick("withdrawal_id"), by=by)


_at_the_bank = partial(Procedure, lock=bank_and_account_locks)

DEPOSIT = _at_the_bank(permission="funding.add_deposit", carry_out=_credit)
ASSIGNMENT = _at_the_bank(
    permission="funding.change_bankline",
    carry_out=lambda it, by: assign_line(**it.pick("line_id", "account_id", "separate"), by=by),
)
PAYMENT = _at_the_bank(permission="funding.change_withdrawal", carry_out=_pay)
RETURN = _at_the_bank(
    permission="funding.change_withdrawal",
    carry_out=lambda it, by: withdrawals.return_withdrawal(**it.pick("withdrawal_id", "reason")),
)
ADJUSTMENT = _at_the_bank(
    permission="funding.add_adjustment",
    carry_out=lambda it, by: adjust(**it.pick("account_id", "amount", "against", "reason"), by=by),
    is_keyed=True,
)
BANK_ACCOUNT = _at_the_bank(
    permission="customers.change_bankaccount",
    carry_out=lambda it, by: withdrawals.change_bank_account(
        **it.pick("account_id", "bank_name"), number=it.bank_account_number, by=by
    ),
)
