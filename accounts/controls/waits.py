"""After a change that a thief would make, the customer is warned and withdrawals wait."""

from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Max, QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.controls.models import WithdrawalWait
from accounts.core import clock
from accounts.core.refusals import Reason
from accounts.customers.locking import locked
from accounts.customers.models import Account
from accounts.customers.reasons import NO_REASON
from accounts.notices import services as notices
from accounts.notices.kinds import Kind
from accounts.users.models import User

Cause = WithdrawalWait.Cause

OLD_CONTACT_TOLD_FOR = timedelta(days=7)

MUST_WAIT = Reason(
    "withdrawal_must_wait",
    _(
        "This customer's sign-in, contact or bank details changed recently. Withdrawals wait until "
        "{until:time}, unless staff record a check with the customer on the account's page."
    ),
)
NOTHING_TO_CHECK = Reason("nothing_to_check", _("This account's withdrawals are not waiting."))
CHANGED_AGAIN = Reason("changed_again", _("There has been another change meanwhile. Check that one too."))


def begin(account: Account, cause: Cause, *, old_email: str = "", old_phone: str = "") -> None:
    now = clock.now()
    ends = now + timedelta(hours=settings.WITHDRAWAL_WAIT_HOURS)
    account.waits.create(cause=cause, time=now, until=ends, old_email=old_email, old_phone=old_phone)


def warn(account: Account, kind: Kind, **values: Any) -> None:
    """Also at an address that was replaced lately, as a thief would replace it first."""
    replaced = account.waits.filter(cause=Cause.CONTACT, time__gt=clock.now() - OLD_CONTACT_TOLD_FOR)
    notices.warn(account, kind, also_to=replaced.values_list("old_email", "old_phone"), **values)


def unexpired(account_id: int) -> QuerySet[WithdrawalWait]:
    """Checked or not."""
    return WithdrawalWait.objects.filter(account=account_id, until__gt=clock.now()).order_by("id")


def in_force(account_id: int) -> QuerySet[WithdrawalWait]:
    return unexpired(account_id).filter(checked_by=None)


def until(account_id: int) -> datetime | None:
    latest: datetime | None = in_force(account_id).aggregate(latest=Max("until"))["latest"]
    return latest


def require_none(account: Account) -> None:
    if ends := until(account.id):
        raise MUST_WAIT(until=ends)


def record_check(*, account_id: int, reason: str, by: User, up_to: int | None = None) -> None:
    """The customer has confirmed the changes to staff. `up_to` is the id of the last that staff saw."""
    if not reason.strip():
        raise NO_REASON()
    with locked(account_id):
        changes = list(in_force(account_id).values_list("id", flat=True))
        if up_to is not None and any(each > up_to for each in changes):
            raise CHANGED_AGAIN()
        if not WithdrawalWait.objects.filter(id__in=changes).update(checked_by=by, check_note=reason):
            raise NOTHING_TO_CHECK()
