"""The rulebook as the database now has it, cached in each process."""

import time

from django.conf import settings
from django.db import connection

from trading.markets import shipped
from trading.markets.models import ALL_TABLES
from trading.markets.rulebook import Rulebook

FRESH_SECONDS = 1
# Rows are only ever added, so their number tells whether anything has changed.
_COUNT = "SELECT " + " + ".join(
    f"(SELECT count(*) FROM {model._meta.db_table})" for model in ALL_TABLES.values()
)

_cached: tuple[Rulebook, int, float] | None = None


def rulebook(*, fresh: bool = False) -> Rulebook:
    global _cached
    cached, now = _cached, time.monotonic()
    if cached and not fresh and now - cached[2] < FRESH_SECONDS:
        return cached[0]
    if cached:  # Other threads keep using the cached rulebook while this one checks it.
        _cached = (*cached[:2], now)
    with connection.cursor() as cursor:
        cursor.execute(_COUNT)
        (rows,) = cursor.fetchone()
    rules = cached[0] if cached and cached[1] == rows else _read()
    _cached = (rules, rows, now)
    return rules


def forget() -> None:
    global _cached
    _cached = None


def _read() -> Rulebook:
    tables = {
        table: list(model._default_manager.order_by("pk").values()) for table, model in ALL_TABLES.items()
    }
    return Rulebook(shipped.products(sandbox=settings.SANDBOX), tables)
