"""Turning a login's second factor on and off."""

import logging
from dataclasses import dataclass

from django.db import transaction

from accounts.users import codes, devices, events, lockout, logins, reasons
from accounts.users.events import Event
from accounts.users.models import Device, RecoveryCode, SecondFactor, User

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class SecondFactorStatus:
    enrolled: bool
    recovery_codes_left: int


@dataclass(frozen=True)
class Enrolment:
    secret: str
    uri: str
    qr_code: str


def status(*, user: User) -> SecondFactorStatus:
    return SecondFactorStatus(
        logins.is_enrolled(user), RecoveryCode.objects.filter(factor__user=user).count()
    )


def enrolment(factor: SecondFactor) -> Enrolment:
    return Enrolment(factor.secret, codes.uri(factor), codes.qr_code(factor))


def begin(*, user: User, password: str) -> SecondFactor:
    """Make a new key. Nothing asks for its codes until `confirm`."""
    logins.require_password(user=user, password=password)
    with devices.holding(user):
        if logins.is_enrolled(user):
            raise reasons.ALREADY_ENROLLED()
        _delete(user)
        return SecondFactor.objects.create(user=user, secret=codes.new_secret())


def confirm(*, user: User, otp: str, keep: Device | None = None) -> list[str]:
    """Enable the second factor and return the recovery codes. Only their digests are stored."""
    with lockout.guess(username=user.username), devices.holding(user):
        factor = SecondFactor.objects.filter(user=user).first()
        if factor is None:
            raise reasons.NOT_ENROLLED()
        if factor.confirmed:
            raise reasons.ALREADY_ENROLLED()
        if not codes.take(factor, otp):
            raise reasons.WRONG_OTP()
        factor.confirmed = True
        factor.save(update_fields=["confirmed"])
        events.tell(user, Event.FACTOR_ON)
        if logins.needs_factor(user):
            # Sessions opened with the password alone would otherwise be let through from now on.
            devices.revoke_all(user=user, keep=keep)
        return codes.renew_recovery_codes(factor)


def renew_recovery_codes(*, user: User, password: str, otp: str = "") -> list[str]:
    _require_both(user, password, otp)
    with devices.holding(user):
        events.tell(user, Event.RECOVERY_CODES_RENEWED)
        return codes.renew_recovery_codes(SecondFactor.objects.defer("secret").get(user=user))


def remove(*, user: User, password: str, otp: str = "", keep: Device | None = None) -> None:
    _require_both(user, password, otp)
    with devices.holding(user):
        _delete(user)
        events.tell(user, Event.FACTOR_OFF)
        if logins.needs_factor(user):
            devices.revoke_all(user=user, keep=keep)


@transaction.atomic
def reset(*, user: User, by: User | None) -> None:
    """For a person who has lost both phone and recovery codes. Whoever has the phone is signed out."""
    if user == by:
        raise reasons.OWN_FACTOR()
    lockout.unlock(username=user.username)
    with devices.holding(user):
        _require_enrolled(user)
        _delete(user)
        events.tell(user, Event.FACTOR_OFF)
        devices.revoke_all(user=user)
    log.warning("The second factor of %s was reset by %s", user, by or "a command")


def _delete(user: User) -> None:
    SecondFactor.objects.filter(user=user).defer("secret").delete()  # The key need not be readable.


def _require_both(user: User, password: str, otp: str) -> None:
    _require_enrolled(user)
    logins.require_password(user=user, password=password)
    if refusal := logins.judge_code(user_id=user.id, otp=otp):
        raise refusal


def _require_enrolled(user: User) -> None:
    if not logins.is_enrolled(user):
        raise reasons.NOT_ENROLLED()
