"""Withdrawals. They are here, above `accounts.funding`, because they need the margin figure."""

from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import IDEMPOTENCY_CONFLICT, Reason
from accounts.customers.locking import locked
from accounts.customers.models import Account
from accounts.customers.reasons import ACCOUNT_FROZEN
from accounts.funding import holds
from accounts.funding.models import Withdrawal
from accounts.users.logins import judge_code
from accounts.users.models import User
from trading.orders.reasons import STALE_PRICE
from trading.orders.valuation import value_now

INSUFFICIENT_FUNDS = Reason(
    "insufficient_funds", _("{requested:vnd} was asked for, but only {withdrawable:vnd} can be withdrawn.")
)


def request_withdrawal(*, account_id: int, amount: int, idempotency_key: str, otp: str = "") -> Withdrawal:
    with locked(account_id) as account:
        if first := Withdrawal.objects.filter(account=account, idempotency_key=idempotency_key).first():
            if first.amount != amount:
                raise IDEMPOTENCY_CONFLICT(key=idempotency_key)
            return first
        _require_funds(account, amount, already_held=0)
        if not (refusal := judge_code(user_id=account.customer.user_id, otp=otp)):
            return holds.hold(account, amount=amount, idempotency_key=idempotency_key)
    raise refusal


def pay_withdrawal(*, withdrawal_id: int, by: User) -> Withdrawal:
    """Check again, as the market may have fallen since the request, and post the payment."""
    withdrawal = Withdrawal.objects.get(id=withdrawal_id)
    with locked(withdrawal.account_id) as account:
        withdrawal.refresh_from_db()
        holds.require_held(withdrawal)
        _require_funds(account, withdrawal.amount, already_held=withdrawal.amount)
        holds.pay(account, withdrawal, by=by)
    return withdrawal


def release_withdrawal(*, withdrawal_id: int, by: User, reason: str = "") -> Withdrawal:
    withdrawal = Withdrawal.objects.get(id=withdrawal_id)
    with locked(withdrawal.account_id) as account:
        withdrawal.refresh_from_db()
        holds.release(account, withdrawal, by=by, reason=reason)
    return withdrawal


def _require_funds(account: Account, amount: int, *, already_held: int) -> None:
    if account.status == Account.Status.FROZEN:
        raise ACCOUNT_FROZEN()
    valuation = value_now(account)
    withdrawable = max(0, valuation.figures.spare_cash + already_held)
    if amount > withdrawable:
        raise INSUFFICIENT_FUNDS(requested=amount, withdrawable=withdrawable)
    for position in valuation.positions:
        if position.stale:
            raise STALE_PRICE(contract=position.contract)
