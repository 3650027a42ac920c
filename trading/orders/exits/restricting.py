"""An account that may not open keeps only the orders that close. The account is locked."""

from accounts.customers import statuses
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.causes import Cause
from accounts.notices.services import notify
from accounts.users.models import User
from trading.orders import lifecycle


def restrict(account: Account, *, reason: str, by: User) -> None:
    statuses.change(account, statuses.CAN_RESTRICT, Account.Status.RESTRICTED, reason=reason, by=by)
    cancel_opening_orders(account, by)
    notify(account, kinds.ACCOUNT_RESTRICTED)


def cancel_opening_orders(account: Account, by: User | None = None) -> None:
    """Unless the account is active."""
    if account.status != Account.Status.ACTIVE:
        lifecycle.cancel(account, lifecycle.opening_orders(account), by, Cause.ACCOUNT)
