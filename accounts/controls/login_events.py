"""What follows an event of a login: the record of a sign-in, the customer's notice, and withdrawals' wait."""

from typing import Any

from accounts.controls import audit, waits
from accounts.controls.waits import Cause
from accounts.core import clock
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.users.events import Event
from accounts.users.models import User

_CHANGES = {
    Event.FIRST_PASSWORD_CHANGED: (kinds.PASSWORD_CHANGED, None),
    Event.PASSWORD_CHANGED: (kinds.PASSWORD_CHANGED, Cause.PASSWORD),
    Event.FACTOR_ON: (kinds.FACTOR_ON, Cause.SECOND_FACTOR),
    Event.FACTOR_OFF: (kinds.FACTOR_OFF, Cause.SECOND_FACTOR),
    Event.RECOVERY_CODES_RENEWED: (kinds.RECOVERY_CODES_RENEWED, Cause.SECOND_FACTOR),
}


def follow(*, user: User, event: Event, facts: dict[str, str], **_signal: Any) -> None:
    account = Account.objects.select_related("customer").filter(customer__user=user).first()
    if event in (Event.SIGNED_IN, Event.NEW_DEVICE):
        audit.record_sign_in(user=user, account=account, facts=facts)
    if account is None:
        return
    if event is Event.NEW_DEVICE:
        device = " · ".join(filter(None, [facts["device"], facts["address"]])) or "?"
        waits.warn(account, kinds.NEW_DEVICE, device=device, time=clock.now())
    elif event in _CHANGES:
        kind, cause = _CHANGES[event]
        if cause:
            waits.begin(account, cause)
        waits.warn(account, kind)
