"""Changing an account's status. To restrict or close one, see `trading.treasury.account_closing`."""

from collections.abc import Collection

from accounts.core import clock
from accounts.customers import reasons
from accounts.customers.locking import announce, locked
from accounts.customers.models import Account
from accounts.users.models import User

Status = Account.Status

CAN_FREEZE = (Status.PENDING, Status.ACTIVE, Status.RESTRICTED)
CAN_RESTRICT = (Status.ACTIVE, Status.FROZEN)
CAN_CLOSE = (*CAN_FREEZE, Status.FROZEN)


def freeze(*, account_id: int, reason: str, by: User) -> None:
    with locked(account_id) as account:
        change(account, CAN_FREEZE, Status.FROZEN, reason=reason, by=by)


def unfreeze(*, account_id: int, reason: str, by: User) -> None:
    """An account that was restricted before the freeze goes back to restricted."""
    with locked(account_id) as account:
        before = account.standing_changes.order_by("id").values_list("before", flat=True).last()
        after = Status.RESTRICTED if before == Status.RESTRICTED else _ordinary(account)
        change(account, [Status.FROZEN], after, reason=reason, by=by)


def lift_restriction(*, account_id: int, reason: str, by: User) -> None:
    with locked(account_id) as account:
        change(account, [Status.RESTRICTED], Status.ACTIVE, reason=reason, by=by)


def reopen(*, account_id: int, reason: str, by: User) -> None:
    """Reopen a closed account: a customer can never be given a second one (Art. 35.1)."""
    with locked(account_id) as account:
        change(account, [Status.CLOSED], _ordinary(account), reason=reason, by=by)


def change(account: Account, allowed: Collection[str], after: str, *, reason: str, by: User) -> None:
    """Move a locked account from one of the `allowed` statuses, and record why."""
    if account.status not in allowed:
        raise reasons.WRONG_STATUS(status=account.get_status_display())
    if not reason.strip():
        raise reasons.NO_REASON()
    announce(account, "account")
    account.standing_changes.create(
        before=account.status, after=after, reason=reason, by=by, time=clock.now()
    )
    account.status = after
    account.save(update_fields=["status"])


def _ordinary(account: Account) -> str:
    return Status.ACTIVE if account.exchange_id else Status.PENDING
