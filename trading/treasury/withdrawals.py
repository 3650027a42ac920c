"""Withdrawals. They need the account's margin, so they are not in `accounts.funding`."""

from datetime import time

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from accounts.controls import waits
from accounts.controls.proposals import drop_payment
from accounts.core import clock
from accounts.core.days import VIETNAM
from accounts.core.refusals import IDEMPOTENCY_CONFLICT, Reason
from accounts.customers.locking import locked
from accounts.customers.models import Account
from accounts.customers.reasons import ACCOUNT_FROZEN
from accounts.funding import holds, payments
from accounts.funding.models import PaymentList, Withdrawal, WithdrawalInstruction
from accounts.notices import kinds
from accounts.users.logins import judge_code
from accounts.users.models import User
from trading.markets.selectors import rulebook
from trading.orders.reasons import STALE_PRICE
from trading.orders.valuation.mark_to_market import value_now

INSUFFICIENT_FUNDS = Reason(
    "insufficient_funds", _("{requested:vnd} was asked for, but only {withdrawable:vnd} can be withdrawn.")
)
OUTSIDE_HOURS = Reason(
    "outside_payment_hours",
    _("Withdrawals are paid from {opens} to {closes} on working days. Until then they wait."),
)
SAME_BANK_ACCOUNT = Reason("same_bank_account", _("That is already the bank account on record."))
PAYMENT_UNDER_WAY = Reason(
    "payment_under_way",
    _(
        "Withdrawal #{withdrawal} to the present bank account is approved but on no payment list. "
        "List it, or record it as returned, first."
    ),
)

OPENS, CLOSES = time(8), time(17)


def request_withdrawal(*, account_id: int, amount: int, idempotency_key: str, otp: str = "") -> Withdrawal:
    with locked(account_id) as account:
        if first := _repeated(account, amount, idempotency_key):
            return first
        _require_funds(account, amount, already_held=0)
        if not (refusal := judge_code(user_id=account.customer.user_id, otp=otp)):
            withdrawal = holds.hold(account, amount=amount, idempotency_key=idempotency_key)
            _tell_of_request(account, withdrawal, kinds.WITHDRAWAL_REQUESTED, kinds.WITHDRAWAL_WAITS)
            return withdrawal
    raise refusal


def enter_withdrawal(
    *, account_id: int, amount: int, channel: str, evidence: str, key: str, by: User
) -> Withdrawal:
    """Hold a withdrawal on the customer's instruction. Staff reach this only through `approvals`."""
    with locked(account_id) as account:
        instruction = {"channel": channel, "evidence": evidence, "entered_by": by}
        if first := _repeated(account, amount, key):
            if not WithdrawalInstruction.objects.filter(withdrawal=first, **instruction).exists():
                raise IDEMPOTENCY_CONFLICT(key=key)
            return first
        _require_funds(account, amount, already_held=0)
        withdrawal = holds.hold(account, amount=amount, idempotency_key=key)
        WithdrawalInstruction.objects.create(withdrawal=withdrawal, **instruction)
        _tell_of_request(account, withdrawal, kinds.WITHDRAWAL_ENTERED, kinds.WITHDRAWAL_ENTERED)
    return withdrawal


def pay_withdrawal(*, withdrawal_id: int, by: User) -> Withdrawal:
    """Check again, as the market may have fallen since the request, and post the payment.

    Staff reach this only through `approvals`.
    """
    withdrawal = Withdrawal.objects.get(id=withdrawal_id)
    with locked(withdrawal.account_id) as account:
        withdrawal.refresh_from_db()
        holds.require_held(withdrawal)
        _require_hours()
        _require_funds(account, withdrawal.amount, already_held=withdrawal.amount)
        waits.require_none(account)
        holds.pay(account, withdrawal, by=by)
    return withdrawal


def release_withdrawal(*, withdrawal_id: int, by: User, reason: str = "") -> Withdrawal:
    withdrawal = Withdrawal.objects.get(id=withdrawal_id)
    with locked(withdrawal.account_id) as account:
        withdrawal.refresh_from_db()
        _release(account, withdrawal, by, reason)
    return withdrawal


def return_withdrawal(*, withdrawal_id: int, reason: str) -> Withdrawal:
    withdrawal = Withdrawal.objects.get(id=withdrawal_id)
    with locked(withdrawal.account_id) as account:
        withdrawal.refresh_from_db()
        holds.take_back(account, withdrawal, reason=reason)
    return withdrawal


def list_payments(*, by: User) -> PaymentList:
    _require_hours()
    return payments.make_list(by=by)


def change_bank_account(*, account_id: int, bank_name: str, number: str, by: User) -> None:
    """Change the bank account, and release held withdrawals, which were to be paid to the old one."""
    with locked(account_id) as account:
        record = account.customer.bank_account
        if (record.bank_name, record.number) == (bank_name, number):
            raise SAME_BANK_ACCOUNT()
        if approved := payments.unlisted().filter(account=account).first():
            raise PAYMENT_UNDER_WAY(withdrawal=approved.id)
        record.bank_name, record.number = bank_name, number
        record.save(update_fields=["bank_name", "number"])
        waits.begin(account, waits.Cause.BANK_ACCOUNT)
        waits.warn(account, kinds.BANK_ACCOUNT_CHANGED, bank=bank_name, last_digits=number[-4:])
        with translation.override(account.customer.user.language):
            reason = str(_("Your bank account has changed. Please ask again."))
        release_held(account, by=by, reason=reason)


def release_held(account: Account, *, by: User, reason: str) -> None:
    for held in Withdrawal.objects.filter(account=account, status=Withdrawal.Status.HELD):
        _release(account, held, by, reason)


def _repeated(account: Account, amount: int, key: str) -> Withdrawal | None:
    first = Withdrawal.objects.filter(account=account, idempotency_key=key).first()
    if first and first.amount != amount:
        raise IDEMPOTENCY_CONFLICT(key=key)
    return first


def _tell_of_request(
    account: Account, withdrawal: Withdrawal, kind: kinds.Kind, kind_if_waiting: kinds.Kind
) -> None:
    told = {
        "amount": withdrawal.amount,
        "bank": withdrawal.bank_name,
        "last_digits": withdrawal.bank_account_number[-4:],
    }
    if until := waits.until(account.id):
        waits.warn(account, kind_if_waiting, **told, until=until)
    else:
        waits.warn(account, kind, **told)


def _release(account: Account, withdrawal: Withdrawal, by: User, reason: str) -> None:
    holds.release(account, withdrawal, by=by, reason=reason)
    drop_payment(withdrawal_id=withdrawal.id, by=by)


def _require_hours() -> None:
    now = clock.now().astimezone(VIETNAM)
    is_open = OPENS <= now.time() < CLOSES and rulebook().calendars["Vietnam"].is_business_day(now.date())
    if settings.PAYMENT_HOURS and not is_open:
        raise OUTSIDE_HOURS(opens=f"{OPENS:%H:%M}", closes=f"{CLOSES:%H:%M}")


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
