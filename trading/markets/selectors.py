"""The rulebook as the database now has it, cached in each process."""

import time

from django.conf import settings
from django.db.models import Model

from accounts.core.db.prepared import PreparedSql
from trading.markets import shipped
from trading.markets.models import ALL_TABLES, Decision, ProductSpec
from trading.markets.rulebook import CONFIRMED_TABLES, Rulebook

FRESH_SECONDS = 1
# Rows are only ever added, so their number tells whether anything has changed.
_TABLES: list[type[Model]] = [ProductSpec, *ALL_TABLES.values()]
_count = PreparedSql(
    "SELECT " + " + ".join(f"(SELECT count(*) FROM {each._meta.db_table})" for each in _TABLES)
)

_cached: tuple[Rulebook, int, float] | None = None


def rulebook(*, fresh: bool = False) -> Rulebook:
    global _cached
    cached, now = _cached, time.monotonic()
    if cached and not fresh and now - cached[2] < FRESH_SECONDS:
        return cached[0]
    if cached:  # Other threads keep using the cached rulebook while this one checks it.
        _cached = (*cached[:2], now)
    ((rows,),) = _count()
    rules = cached[0] if cached and cached[1] == rows else _read()
    _cached = (rules, rows, now)
    return rules


def forget() -> None:
    global _cached
    _cached = None


def wait_for_other_processes() -> None:
    """After a commit: once this returns, no process can answer from a rulebook that was read before it."""
    forget()
    time.sleep(FRESH_SECONDS)


def _read() -> Rulebook:
    # Products first: one that is added meanwhile must not be read without its figures.
    added = {spec.code: spec.product() for spec in ProductSpec.objects.order_by("pk")}
    tables = {
        table: list(model._default_manager.order_by("pk").values()) for table, model in ALL_TABLES.items()
    }
    decided = Decision.objects.filter(table__in=CONFIRMED_TABLES, confirmed_at__isnull=False)
    keys = set(decided.values_list("table", "effective_from", "reference"))
    tables["confirmations"] = [
        row | {"table": table}
        for table in CONFIRMED_TABLES
        for row in tables[table]
        if (table, row["effective_from"], row["source"]) in keys
    ]
    return Rulebook({**shipped.products(sandbox=settings.SANDBOX), **added}, tables)
