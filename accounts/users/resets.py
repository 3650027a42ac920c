"""Choosing a new password through a link sent by e-mail."""

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from accounts.member.mail import compose
from accounts.users import clients, devices, lockout, logins, reasons
from accounts.users.clients import Client
from accounts.users.models import User


def matching(name: str) -> QuerySet[User]:
    """The logins with this username or e-mail address that can be written to."""
    name = logins.tidy_name(name)
    named = User.objects.filter(Q(username__iexact=name) | Q(email__iexact=name), is_active=True)
    return named.exclude(email="").order_by("id")


def send_link(*, user: User) -> None:
    context = {
        "username": user.username,
        "link": f"{settings.PUBLIC_URL}/reset/{user.id}/{default_token_generator.make_token(user)}",
        "minutes": settings.PASSWORD_RESET_TIMEOUT // 60,
    }
    with translation.override(user.language):
        compose("mail/reset.txt", context, subject=_("Choose a new password"), to=user.email).send()


def owner(*, user_id: int, token: str) -> User:
    """The login that a reset link is for.

    A link ends with time, or a change of password or e-mail address.
    """
    user = User.objects.filter(id=user_id, is_active=True).first()
    if user is None or not default_token_generator.check_token(user, token):
        raise reasons.DEAD_LINK()
    return user


@transaction.atomic
def complete(*, user: User, token: str, password: str, client: Client | None = None) -> None:
    """Only the browser that followed the link stays known, so it can sign in whatever strangers try."""
    # With a second factor the lock-out stays, or each link would allow more guesses at the code.
    if not logins.is_enrolled(user):
        lockout.unlock(username=user.username)
    with devices.holding(user):
        user = owner(user_id=user.id, token=token)
        User.objects.filter(id=user.id).update(must_change_password=False)  # A reset is never a first change.
        logins.change_password(user=user, password=password)
        user.known_clients.all().delete()
        if client:
            clients.remember(user=user, client=client)
