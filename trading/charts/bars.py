"""Writing, reading and forgetting bars."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q

from accounts.core import clock
from accounts.core.db.prepared import PreparedSql
from trading.charts.candles import DAY, HOUR, MINUTE, MONTH, WEEK, Candle, Slot, gather, start_of
from trading.charts.models import Bar

INTERVALS = {
    "1m": 1,
    "5m": 5,
    "15m": 15,
    "30m": 30,
    "1h": HOUR,
    "4h": 4 * HOUR,
    "1d": DAY,
    "1w": WEEK,
    "1M": MONTH,
}
RETENTION = {MINUTE: timedelta(days=14), HOUR: timedelta(days=366)}
"""Bars of a day are kept for good."""

_MERGE = """
    INSERT INTO charts_bar AS bar (symbol, minutes, start, open, high, low, close, volume)
    SELECT * FROM unnest(
        $1::text[], $2::int[], $3::timestamptz[],
        $4::numeric[], $5::numeric[], $6::numeric[], $7::numeric[], $8::bigint[]
    ) ORDER BY 1, 2, 3
    ON CONFLICT (symbol, minutes, start) DO UPDATE SET
        {end} = excluded.{end}, volume = bar.volume + excluded.volume,
        high = greatest(bar.high, excluded.high), low = least(bar.low, excluded.low)
"""


class Earlier(NamedTuple):
    """Another month's bars, which stand in for a contract's own before `until`."""

    symbol: str
    until: datetime


def merge(candles: Mapping[Slot, Candle], *, earlier: bool = False) -> None:
    """Add trades to the bars, in one statement. Its rows are sorted, so that two writers cannot deadlock."""
    if not candles:
        return
    rows = ((*slot, *candle) for slot, candle in candles.items())
    # Spelling the arrays here costs the gateway much less than having the driver adapt each value.
    arrays = ["{" + ",".join(map(str, column)) + "}" for column in zip(*rows, strict=True)]
    PreparedSql(_MERGE.format(end="open" if earlier else "close")).without_fsync(*arrays)


def replace(*, symbol: str, minutes: int, candles: Mapping[datetime, Candle], until: datetime | None) -> None:
    """Put the exchange's own bars in place of all from the first of them, up to `until` if there is one."""
    ours = Bar.objects.filter(symbol=symbol, minutes=minutes, start__gte=min(candles))
    with transaction.atomic():
        (ours.filter(start__lt=until) if until else ours).delete()
        merge({Slot(symbol, minutes, start): candle for start, candle in candles.items()})


def read(
    *, symbol: str, interval: str, limit: int, before: datetime | None = None, earlier: Sequence[Earlier] = ()
) -> dict[Slot, Candle]:
    """The newest that start before `before`, oldest first. `earlier` is oldest first too."""
    minutes = INTERVALS[interval]
    stored = max(span for span in (MINUTE, HOUR, DAY) if span <= minutes)
    rows = Bar.objects.filter(_joined(symbol, earlier), minutes=stored).order_by("-start")
    if before:
        last = start_of(before - timedelta.resolution, minutes)
        rows = rows.filter(start__lt=start_of(last + timedelta(minutes=minutes), minutes))
    newest = list(rows.values_list("start", *Candle._fields)[: limit * minutes // stored])
    found = gather(
        (Slot(symbol, minutes, start_of(start, minutes)), Candle(*rest)) for start, *rest in reversed(newest)
    )
    # Were the oldest cut short by the limit on rows, there would be one too many.
    return dict(list(found.items())[-limit:])


def _joined(symbol: str, earlier: Sequence[Earlier]) -> Q:
    wanted, since = Q(), Q()
    for month in earlier:
        wanted |= Q(since, symbol=month.symbol, start__lt=month.until)
        since = Q(start__gte=month.until)
    return wanted | Q(since, symbol=symbol)


def forget_old() -> None:
    for minutes, kept in RETENTION.items():
        Bar.objects.filter(minutes=minutes, start__lt=start_of(clock.now() - kept, DAY)).delete()
