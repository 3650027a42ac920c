"""Bringing a database up to date, and reaching a demo's database from outside the demo."""

import os
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import datetime
from pathlib import Path

import django
import psycopg
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import connection
from django.utils import translation
from redis import RedisError

from accounts.core.redis import bus
from portal.environment import is_configured
from portal.stack import home, servers
from portal.stack.children import StackError
from portal.stack.home import Home


def start_django() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    django.setup()


def check() -> None:
    """Name the first thing that would keep the system from running."""
    try:
        psycopg.connect(os.environ["DATABASE_URL"], connect_timeout=5).close()
        bus.client().ping()
    except (psycopg.Error, RedisError) as error:
        which = "REDIS_URL" if isinstance(error, RedisError) else "DATABASE_URL"
        raise StackError(f"The server of {which} cannot be reached: {error}") from None
    if not settings.SANDBOX and not settings.PUBLIC_URL.startswith("https://"):
        print("Warning: PORTAL_URL is not https, so passwords and cookies travel in the clear.")


def first_administrator(username: str) -> str | None:
    """Returns the password, unless there is an administrator already."""
    from accounts.users.models import User

    if User.objects.filter(is_superuser=True).exists():
        return None
    user, password = User(username=username, is_staff=True, is_superuser=True), secrets.token_urlsafe(15)
    user.set_password(password)
    with translation.override("en"):
        try:
            user.full_clean()
        except ValidationError as error:
            raise StackError(f"--admin: {' '.join(error.messages)}") from None
    user.save()
    return password


def migrate(*, at: datetime | None = None) -> None:
    from accounts.core import encryption

    call_command("migrate", verbosity=0, skip_checks=True)
    if encryption.is_key_missing():
        raise StackError(
            "The database holds second-factor keys or documents that no key opens. Add the key that wrote "
            "them, or the former PORTAL_SECRET_KEY, to PORTAL_ENCRYPTION_KEYS, and run `portal setup`."
        )
    if settings.SANDBOX:
        from portal.sandbox.setup import prepare

        prepare(at=at)


@contextmanager
def database(data: Path | None, *, create: bool = False, upgrade: bool = False) -> Iterator[Home | None]:
    """Use the database of the demo in `data`; else the environment's; else the default demo's.

    If that demo is not running, its servers are started for the duration, and `upgrade` migrates it as
    its next start would. The block is then given that demo.
    """
    with ExitStack() as stack:
        is_stopped_demo = False
        if data or not is_configured():
            demo = Home(data or home.DEFAULT)
            if not demo.exists and not create:
                raise StackError(f"There is no demo in {demo.path}. Give --data, or set DATABASE_URL.")
            if is_stopped_demo := demo.claim():
                servers.end_leftovers(demo)
                demo.settle()
                stack.enter_context(servers.running(demo))
            os.environ.update(
                {name: value for name, value in demo.environment().items() if name != home.MARK}
            )
        start_django()
        try:
            if upgrade and is_stopped_demo:
                call_command("migrate", verbosity=0, skip_checks=True)
            yield demo if is_stopped_demo else None
        finally:
            disconnect()


def disconnect() -> None:
    connection.close()
    connection.close_pool()  # type: ignore[attr-defined]
