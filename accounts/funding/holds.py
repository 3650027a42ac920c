"""A withdrawal's moves, on a locked account.

Whether the money may leave depends on margin, and is decided in `trading.treasury.withdrawals`.
"""

from django.db.models import QuerySet, Sum
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.db.prepared import Parameter, among, prepared
from accounts.core.refusals import Reason
from accounts.customers.locking import announce
from accounts.customers.models import Account
from accounts.funding.models import Withdrawal
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import post
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User

ALREADY_DECIDED = Reason("already_decided", _("This withdrawal has already been paid or released."))
NOT_PAID = Reason("not_paid", _("Only a withdrawal that stands as paid can be returned."))
NOT_ON_RECORD = Reason(
    "bank_account_changed",
    _("This withdrawal is to a bank account that is no longer on record. Release it."),
)


@prepared
def totals_held(account_ids: Parameter) -> QuerySet[Withdrawal, tuple[int, int]]:
    held = Withdrawal.objects.filter(among("account", account_ids), status=Withdrawal.Status.HELD)
    return held.values_list("account").annotate(total=Sum("amount"))


def hold(account: Account, *, amount: int, idempotency_key: str) -> Withdrawal:
    announce(account, "account")
    bank_account = account.customer.bank_account
    return Withdrawal.objects.create(
        account=account,
        amount=amount,
        idempotency_key=idempotency_key,
        bank_name=bank_account.bank_name,
        bank_account_number=bank_account.number,
        time=clock.now(),
    )


def pay(account: Account, withdrawal: Withdrawal, *, by: User) -> None:
    record = account.customer.bank_account
    if (record.bank_name, record.number) != (withdrawal.bank_name, withdrawal.bank_account_number):
        raise NOT_ON_RECORD()
    _decide(account, withdrawal, Withdrawal.Status.PAID, by)
    credits = {Book.CUSTOMER: -withdrawal.amount, Book.BANK: withdrawal.amount}
    post(account, kind=Entry.Kind.WITHDRAWAL, source=str(withdrawal.id), credits=credits)
    notify(
        account,
        kinds.WITHDRAWAL_PAID,
        amount=withdrawal.amount,
        bank=withdrawal.bank_name,
        last_digits=withdrawal.bank_account_number[-4:],
    )


def release(account: Account, withdrawal: Withdrawal, *, by: User, reason: str) -> None:
    _decide(account, withdrawal, Withdrawal.Status.RELEASED, by, reason)
    if by.id != account.customer.user_id:
        notify(account, kinds.WITHDRAWAL_RELEASED, amount=withdrawal.amount, reason=reason)


def take_back(account: Account, withdrawal: Withdrawal, *, reason: str) -> None:
    """The bank sent the payment back. Its entry stays, and a new one reverses it."""
    if withdrawal.status != Withdrawal.Status.PAID:
        raise NOT_PAID(withdrawal_status=withdrawal.status)
    credits = {Book.CUSTOMER: withdrawal.amount, Book.BANK: -withdrawal.amount}
    post(account, kind=Entry.Kind.RETURNED, source=str(withdrawal.id), credits=credits)
    withdrawal.status, withdrawal.reason = Withdrawal.Status.RETURNED, reason
    withdrawal.save(update_fields=["status", "reason"])
    notify(account, kinds.WITHDRAWAL_RETURNED, amount=withdrawal.amount, reason=reason)


def require_held(withdrawal: Withdrawal) -> None:
    if withdrawal.status != Withdrawal.Status.HELD:
        raise ALREADY_DECIDED(withdrawal_status=withdrawal.status)


def _decide(account: Account, withdrawal: Withdrawal, status: str, by: User, reason: str = "") -> None:
    require_held(withdrawal)
    announce(account, "account")
    withdrawal.status, withdrawal.reason = status, reason
    withdrawal.decided_at, withdrawal.decided_by = clock.now(), by
    withdrawal.save(update_fields=["status", "reason", "decided_at", "decided_by"])
