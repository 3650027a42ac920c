"""Fixtures for tests that call services directly, on the real PostgreSQL and Valkey."""

import pytest
from django.db import connection, transaction


@pytest.fixture
def world(db):
    """An open market on 20 May 2025, inside a transaction that is rolled back."""
    yield from _world()


@pytest.fixture
def committed(django_db_setup, django_db_blocker):
    """The same, but every transaction really commits: for races, and for what happens on commit."""
    with django_db_blocker.unblock():
        try:
            yield from _world()
        finally:
            _empty_tables()


def _world():
    from accounts.core import clock
    from accounts.core.redis import bus
    from accounts.notices import sending
    from tests.support.world import World
    from trading.markets import selectors
    from trading.orders.entry import member_limit

    bus.outage.forget()
    bus.client().flushdb()
    selectors.forget()
    member_limit.forget()
    sending.forget_failures()
    yield World()
    clock.forget()
    selectors.forget()


def _empty_tables():
    reference = ("django_migrations", "django_content_type", "auth_permission", "markets_")
    tables = [name for name in connection.introspection.table_names() if not name.startswith(reference)]
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(
            "SET LOCAL session_replication_role = replica"
        )  # Only a superuser can pass the guards.
        for table in [
            *tables,
            *(f"markets_{name}" for name in ("lastquote", "heldprice", "settlementprice", "limitexpansion")),
        ]:
            cursor.execute(f'DELETE FROM "{table}"')
