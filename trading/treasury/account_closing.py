"""Restricting, freezing and closing an account. They need its orders, so they are not in `accounts`."""

from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason, Refusal
from accounts.customers import statuses
from accounts.customers.locking import locked
from accounts.customers.models import Account
from accounts.customers.reasons import ACCOUNT_PENDING
from accounts.funding.models import Withdrawal
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User
from trading.orders import lifecycle
from trading.orders.exits import restricting
from trading.orders.models import Fill
from trading.positions.models import Position

HAS_POSITIONS = Reason("not_closable", _("The account still has open positions."), because="positions")
HAS_ORDERS = Reason("not_closable", _("The account still has open orders."), because="orders")
HAS_WITHDRAWALS = Reason("not_closable", _("The account still has a held withdrawal."), because="withdrawals")
HAS_FILLS = Reason(
    "not_closable", _("The account has trades that the day close has yet to post."), because="fills"
)
HAS_BALANCE = Reason("not_closable", _("The balance is {balance:vnd}, and must be zero."), because="balance")


def restrict(*, account_id: int, reason: str, by: User) -> None:
    """Take only closing orders from now on, and cancel the working orders that could open a position."""
    with locked(account_id) as account:
        if not account.exchange_id:
            raise ACCOUNT_PENDING()
        restricting.restrict(account, reason=reason, by=by)


def freeze(*, account_id: int, reason: str, by: User) -> None:
    """Freeze the account, and cancel the working orders that could open a position. Its exits stay."""
    with locked(account_id) as account:
        statuses.change(account, statuses.CAN_FREEZE, Account.Status.FROZEN, reason=reason, by=by)
        restricting.cancel_opening_orders(account, by)


def close(*, account_id: int, reason: str, by: User) -> None:
    with locked(account_id) as account:
        if found := obstacles(account):
            raise found[0]
        statuses.change(account, statuses.CAN_CLOSE, Account.Status.CLOSED, reason=reason, by=by)
        notify(account, kinds.ACCOUNT_CLOSED)


def obstacles(account: Account) -> list[Refusal]:
    """All that keeps the account from being closed."""
    present = {
        HAS_POSITIONS: Position.objects.filter(account=account).exists(),
        HAS_ORDERS: bool(lifecycle.open_orders(account)),
        HAS_WITHDRAWALS: Withdrawal.objects.filter(account=account, status=Withdrawal.Status.HELD).exists(),
        HAS_FILLS: Fill.objects.filter(account=account, posted_on=None).exists(),
    }
    found = [reason() for reason, is_present in present.items() if is_present]
    return [*found, HAS_BALANCE(balance=account.cash)] if account.cash else found
