"""The acts that need a second person: proposing each, and what approving it does."""

from typing import Any

from django.db.models import Max

from accounts.controls import proposals
from accounts.controls.models import Proposal
from accounts.funding import reasons
from accounts.funding.adjustments import adjust
from accounts.funding.bank.lines import assign_line
from accounts.funding.bank.transfers import normal_reference
from accounts.funding.deposits import confirm_deposit
from accounts.funding.models import BankLine, Deposit, Withdrawal
from accounts.users.models import User
from trading.treasury import withdrawals

Kind = Proposal.Kind


def propose_deposit(
    *, account_id: int, amount: int, bank_reference: str, by: User, separate: bool = False
) -> Proposal:
    reference = normal_reference(bank_reference)
    terms = {"account_id": account_id, "amount": amount, "bank_reference": reference, "separate": separate}
    return _propose(Kind.DEPOSIT, reference, by, **terms)


def propose_assignment(*, line_id: int, account_id: int, by: User, separate: bool = False) -> Proposal:
    line = BankLine.objects.get(id=line_id)
    terms = {"account_id": account_id, "amount": line.amount, "bank_reference": line.reference}
    return _propose(Kind.LINE, line.id, by, line=line, separate=separate, **terms)


def propose_payment(*, withdrawal_id: int, by: User) -> Proposal:
    return _propose(Kind.WITHDRAWAL, withdrawal_id, by, **_terms_of(withdrawal_id))


def propose_return(*, withdrawal_id: int, reason: str, by: User) -> Proposal:
    return _propose(Kind.RETURN, withdrawal_id, by, reason=reason, **_terms_of(withdrawal_id))


def propose_adjustment(
    *, account_id: int, amount: int, against: str, reason: str, key: str, by: User
) -> Proposal:
    return _propose(
        Kind.ADJUSTMENT, key, by, account_id=account_id, amount=amount, against=against, reason=reason
    )


def propose_bank_account(
    *, account_id: int, bank_name: str, bank_account_number: str, reason: str, by: User
) -> Proposal:
    terms = {"bank_name": bank_name, "bank_account_number": bank_account_number, "reason": reason}
    return _propose(Kind.BANK_ACCOUNT, account_id, by, account_id=account_id, **terms)


def approve(*, proposal_id: int, by: User) -> Proposal:
    """Make every check again, and do it. After a refusal the proposal still waits."""
    return proposals.approve(_carry_out, proposal_id=proposal_id, by=by)


def _propose(kind: Kind, subject: object, by: User, **terms: Any) -> Proposal:
    return proposals.propose(Proposal(kind=kind, subject=str(subject), proposed_by=by, **terms), _carry_out)


def _terms_of(withdrawal_id: int) -> dict[str, Any]:
    copied = Withdrawal.objects.values("account_id", "amount", "bank_name", "bank_account_number")
    return {"withdrawal_id": withdrawal_id, **copied.get(id=withdrawal_id)}


def _carry_out(it: Proposal, by: User) -> None:
    match it.kind, it.withdrawal_id, it.line_id, it.amount:
        case Kind.DEPOSIT, _, _, int(amount):
            _credit(it, amount, by)
        case Kind.LINE, _, int(line_id), _:
            assign_line(line_id=line_id, account_id=it.account_id, separate=it.separate, by=by)
        case Kind.WITHDRAWAL, int(withdrawal_id), _, _:
            withdrawals.pay_withdrawal(withdrawal_id=withdrawal_id, by=by)
        case Kind.RETURN, int(withdrawal_id), _, _:
            withdrawals.return_withdrawal(withdrawal_id=withdrawal_id, reason=it.reason)
        case Kind.ADJUSTMENT, _, _, int(amount):
            adjust(account_id=it.account_id, amount=amount, against=it.against, reason=it.reason, by=by)
        case Kind.BANK_ACCOUNT, _, _, _:
            withdrawals.change_bank_account(
                account_id=it.account_id, bank_name=it.bank_name, number=it.bank_account_number, by=by
            )
        case _:
            raise ValueError(f"Proposal {it} lacks a term of its kind.")


def _credit(it: Proposal, amount: int, by: User) -> None:
    """A transfer that is already credited is refused, so that an approval always stands for money moved."""
    newest = Deposit.objects.aggregate(id=Max("id", default=0))["id"]
    deposit = confirm_deposit(
        account_id=it.account_id, amount=amount, bank_reference=it.bank_reference, separate=it.separate, by=by
    )
    if deposit.id <= newest:
        raise reasons.DUPLICATE_DEPOSIT(
            bank_reference=deposit.bank_reference, amount=deposit.amount, account=deposit.account
        )
