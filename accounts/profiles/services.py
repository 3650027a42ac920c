"""A customer changes their own e-mail address or phone number, by proving the new one with a code."""

import secrets
from datetime import timedelta
from functools import partial
from math import ceil

from django.db import transaction
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext_lazy as _

from accounts.controls import contacts
from accounts.core.refusals import Reason, TooManyRequests
from accounts.customers import details
from accounts.customers.locking import locked
from accounts.customers.models import Account, ContactCode
from accounts.customers.reasons import ACCOUNT_FROZEN
from accounts.profiles import sending, tasks
from accounts.profiles.selectors import live_codes
from accounts.users import logins
from accounts.users.models import User

DIGITS = 6
CODES_AN_HOUR = 5
MOST_WRONG_GUESSES = 5

NO_TEXT_MESSAGES = Reason(
    "no_text_messages", _("We cannot send a code to a phone. Please contact us to change your number.")
)
TOO_MANY_CODES = Reason(
    "too_many_codes", _("Too many codes were asked for. Try again in {minutes} minutes."), TooManyRequests
)
WRONG_CODE = Reason("wrong_code", _("That is not the code that we sent. Tries left: {tries_left}."))
NO_CODE = Reason("code_expired", _("The code no longer works. Ask for a new one."))


def send_code(*, user: User, detail: str, address: str, password: str, otp: str = "") -> ContactCode:
    """Nothing changes until `confirm`. A new code replaces an earlier one for the same detail."""
    if detail == details.Detail.PHONE and not sending.can_text():
        raise NO_TEXT_MESSAGES()
    logins.require_password(user=user, password=password)
    with locked(user.customer.account.id) as account:
        _refuse_frozen(account)
        if not details.differing(account.customer, {detail: address}):
            raise contacts.NOTHING_CHANGED()
        _limit_codes(account)
        if not (refusal := logins.judge_code(user_id=user.id, otp=otp)):
            return _new_code(account, detail, address)
    raise refusal


def confirm(*, account_id: int, detail: str, code: str) -> None:
    with locked(account_id) as account:
        _refuse_frozen(account)
        if not (sent := live_codes(account_id).filter(detail=detail).first()):
            raise NO_CODE()
        is_right = constant_time_compare("".join(code.split()), sent.code)
        sent.wrong_guesses += not is_right
        tries_left = MOST_WRONG_GUESSES - sent.wrong_guesses
        if is_right or not tries_left:
            sent.expires = timezone.now()
        sent.save(update_fields=["wrong_guesses", "expires"])
        if is_right:
            contacts.change(account, {detail: sent.address}, by=account.customer.user)
            return
    # Raised after the transaction, since a rollback would forget the guess.
    raise WRONG_CODE(tries_left=tries_left) if tries_left else NO_CODE()


def _refuse_frozen(account: Account) -> None:
    if account.status == Account.Status.FROZEN:
        raise ACCOUNT_FROZEN()


def _limit_codes(account: Account) -> None:
    """Each text message costs the member money, and any address can be named."""
    hour_ago = timezone.now() - timedelta(hours=1)
    times = sorted(account.contact_codes.filter(time__gt=hour_ago).values_list("time", flat=True))
    if len(times) >= CODES_AN_HOUR:
        seconds = ceil((times[0] - hour_ago).total_seconds())
        raise TOO_MANY_CODES(seconds=seconds, minutes=ceil(seconds / 60))


def _new_code(account: Account, detail: str, address: str) -> ContactCode:
    now = timezone.now()
    live_codes(account.id).filter(detail=detail).update(expires=now)
    made = account.contact_codes.create(
        detail=detail,
        address=address,
        code=f"{secrets.randbelow(10**DIGITS):0{DIGITS}d}",
        time=now,
        expires=now + timedelta(minutes=sending.VALID_MINUTES),
    )
    transaction.on_commit(partial(tasks.enqueue, made.id))
    return made
