"""Containing an account whose login may be stolen, and giving the login back."""

from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals, waits
from accounts.controls.models import Proposal
from accounts.core import clock
from accounts.core.refusals import Reason
from accounts.customers import statuses
from accounts.customers.locking import locked
from accounts.customers.reasons import NO_REASON
from accounts.funding import holds, payments
from accounts.funding.bank_lock import bank_lock
from accounts.funding.models import Withdrawal
from accounts.notices import kinds
from accounts.users import logins, tasks
from accounts.users.models import User
from trading.orders import lifecycle
from trading.treasury import withdrawals

AT_THE_BANK_FOR = timedelta(days=7)

NOT_DISABLED = Reason("not_disabled", _("This login is not disabled."))


@dataclass(frozen=True)
class Contained:
    orders_cancelled: int
    payments_pulled: list[int]
    payments_listed: list[int]
    """On a recent payment list, and on no statement yet. Only the bank can still stop these."""


def contain(*, account_id: int, reason: str, by: User) -> Contained:
    """Freeze the account, disable its login, and stop all that a thief may have set going.

    Orders that close a position stay. Repeating it does no harm.
    """
    if not reason.strip():
        raise NO_REASON()
    with bank_lock(), locked(account_id) as account:
        if account.status in statuses.CAN_FREEZE:
            statuses.change(account, statuses.CAN_FREEZE, statuses.Status.FROZEN, reason=reason, by=by)
        if (user := account.customer.user).is_active:
            waits.warn(account, kinds.ACCOUNT_CONTAINED)
        logins.disable(user=user)
        cancelled = lifecycle.cancel(account, lifecycle.opening_orders(account), by)
        with translation.override(user.language):
            told = gettext("We stopped it to protect your account.")
        withdrawals.release_held(account, by=by, reason=told)
        pulled = list(payments.unlisted().filter(account=account, payout=None))
        for each in pulled:
            holds.take_back(account, each, reason=told)
            proposals.drop_payment(withdrawal_id=each.id, by=by)
        for kind in (Proposal.Kind.BANK_ACCOUNT, Proposal.Kind.CONTACT):
            proposals.drop(kind=kind, subject=account.id, by=by)
        listed = Withdrawal.objects.filter(
            account=account,
            status=Withdrawal.Status.PAID,
            payout=None,
            payment_list__time__gt=clock.now() - AT_THE_BANK_FOR,
        )
        return Contained(len(cancelled), [each.id for each in pulled], [each.id for each in listed])


def restore_login(*, account_id: int) -> None:
    """Enable the login, and mail a link for a new password. The account stays frozen."""
    with locked(account_id) as account:
        user = account.customer.user
        if user.is_active:
            raise NOT_DISABLED()
        user.is_active = True
        user.save(update_fields=["is_active"])
        transaction.on_commit(lambda: tasks.send_link.delay(user.id), robust=True)
