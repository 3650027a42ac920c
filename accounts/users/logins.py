"""Signing in, for the customer's pages, the back office and the API alike."""

import re
import unicodedata

from django.conf import settings
from django.contrib.auth import authenticate
from django.db.models import Q

from accounts.core.redis import rate_limits
from accounts.core.refusals import Refusal
from accounts.users import clients, codes, devices, events, lockout, reasons
from accounts.users.clients import UNKNOWN, Client
from accounts.users.events import Event
from accounts.users.models import Device, SecondFactor, User


def identify(*, username: str, password: str, client: Client = UNKNOWN) -> User:
    """The first step of signing in: check the password. Nobody is let in until `verify` passes too.

    `username` may be in any case, or be the login's e-mail address. All its spellings share one lock-out.
    """
    username = _username_for(username)
    source = lockout.source_of(username=username, client=client)
    _admit(username, client.address if source.wider else source.own)
    with lockout.guess(username=username, source=source):
        user = authenticate(username=username, password=password)
        if not isinstance(user, User):
            raise reasons.WRONG_CREDENTIALS()
    return user


def verify(*, user: User, otp: str, client: Client = UNKNOWN) -> None:
    """The second step of signing in: check the code.

    Only this step clears the count of failures. Otherwise the password would allow endless guesses at the
    code.
    """
    if otp:
        rate_limits.count(what="code", who=str(user.id), per_minute=settings.LOGINS_PER_MINUTE)
    if refusal := judge_code(user_id=user.id, otp=otp):
        raise refusal
    lockout.forgive(username=user.username, source=lockout.source_of(username=user.username, client=client))


def sign_in_for_token(
    *, username: str, password: str, otp: str = "", device: str = "", client: Client = UNKNOWN
) -> devices.Issued:
    user = identify(username=username, password=password, client=client)
    verify(user=user, otp=otp, client=client)
    _require_enrolment(user)
    with devices.holding(user):
        clients.note_sign_in(user=user, client=client)
        return devices.issue_token(user=user, name=device)


def refresh_token(*, user: User, digest: str) -> devices.Issued:
    _require_enrolment(user)
    return devices.swap_token(user=user, digest=digest)


def judge_code(*, user_id: int, otp: str) -> Refusal | None:
    """Use up the code, where the login is enrolled.

    The refusal is returned, to be raised after the caller's transaction: a rollback would forget the guess.
    """
    # The key is read only for an app's code, so that a recovery code works even if it cannot be decrypted.
    factors = SecondFactor.objects.select_related("user").defer("secret")
    factor = factors.filter(user=user_id, confirmed=True).first()
    if factor is None:
        return None
    try:
        with lockout.guess(username=factor.user.username):
            if not otp:
                raise reasons.OTP_REQUIRED()
            if not codes.take(factor, otp):
                raise reasons.WRONG_OTP()
    except Refusal as refusal:
        return refusal
    return None


def require_password(*, user: User, password: str) -> None:
    """Ask for the password again before a change to the login itself: an open session is not enough."""
    _admit(user.username, "signed in")
    with lockout.guess(username=user.username):
        if not user.check_password(password):
            raise reasons.WRONG_PASSWORD()


def is_enrolled(user: User) -> bool:
    return SecondFactor.objects.filter(user=user, confirmed=True).exists()


def needs_factor(user: User) -> bool:
    return user.is_staff and not settings.SANDBOX


def must_enrol(user: User) -> bool:
    return needs_factor(user) and not is_enrolled(user)


def new_password() -> str:
    return codes.new_phrase()


def change_password(*, user: User, password: str, keep: Device | None = None) -> None:
    """Whoever knew the old password loses their tokens and sessions."""
    user.set_password(password)
    with devices.holding(user) as before:
        if not before.is_active:
            raise reasons.WRONG_CREDENTIALS()
        is_first = before.must_change_password and user.known_clients.count() <= 1
        user.must_change_password = False
        user.save(update_fields=["password", "must_change_password"])
        devices.revoke_all(user=user, keep=keep)
        events.tell(user, Event.FIRST_PASSWORD_CHANGED if is_first else Event.PASSWORD_CHANGED)


def disable(*, user: User) -> None:
    """The database then ends its sessions and tokens. The password goes too, as a thief may know it."""
    user.is_active = False
    user.set_unusable_password()
    user.save(update_fields=["is_active", "password"])


def tidy_name(typed: str) -> str:
    """An account number may be typed in groups, "999C 000 0004", unless somebody's username is just that."""
    name = unicodedata.normalize("NFKC", typed).strip()
    joined = re.sub(r"[\s.-]", "", name)
    is_grouped = joined != name and re.fullmatch("[0-9]{3}[A-Za-z][0-9]{7}", joined)
    return joined if is_grouped and not User.objects.filter(username__iexact=name).exists() else name


def _username_for(typed: str) -> str:
    """The username of the one login that was meant: by exact username, in any case, or by e-mail address.

    If none or several fit, it is a name that no login can have, under which guesses count all the same.
    Disabled logins count too, or disabling one would pass its address to the other that shares it.
    """
    name = tidy_name(typed)
    named = (
        User.objects.filter(Q(username__iexact=name) | Q(email__iexact=name)) if name else User.objects.none()
    )
    found = list(named.values_list("username", flat=True))
    if name in found:
        return name
    meant = [each for each in found if each.upper() == name.upper()] or found
    return meant[0] if len(meant) == 1 else f"? {name.upper()}"


def _admit(username: str, source: str) -> None:
    rate_limits.count(what="login", who=f"{source} {username}", per_minute=settings.LOGINS_PER_MINUTE)


def _require_enrolment(user: User) -> None:
    if must_enrol(user):
        raise reasons.ENROLMENT_REQUIRED()
