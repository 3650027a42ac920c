"""Where prices are kept: live in Redis, with a copy in PostgreSQL for when Redis is lost."""

import json
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import fields, is_dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any, cast

from django.conf import settings
from django.utils import timezone
from redis import RedisError

from accounts.core.db.prepared import PreparedSql
from accounts.core.redis import bus
from trading.markets.checks.holds import Doubt, Hold, Kind
from trading.markets.limits.phases import Phase
from trading.markets.models import LastQuote, SettlementPrice
from trading.markets.quote import Quote

CHANNEL = bus.channel("quotes")
"""Each message is one or more encoded quotes, a line each."""
_HASH = "quotes"
MENDED_WITHIN_SECONDS = 3
"""For this long after an outage, Redis may hold quotes that are older than the kept ones."""
_REPLACE = """
    if redis.call('HGET', KEYS[1], ARGV[1]) == ARGV[2] then
        redis.call('HSET', KEYS[1], ARGV[1], ARGV[3])
        redis.call('PUBLISH', ARGV[4], ARGV[3])
    end
"""

# Sorted, so that two writers cannot deadlock.
_keep = PreparedSql(
    "INSERT INTO markets_lastquote (contract, quote) SELECT * FROM json_each_text($1) ORDER BY 1"
    " ON CONFLICT (contract) DO UPDATE SET quote = excluded.quote"
)

_READERS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(["last", "bid", "ask", "open", "high", "low", "band_low", "band_high"], Decimal),
    **dict.fromkeys(["settlement", "prior_settlement", "price", "run_from"], Decimal),
    **dict.fromkeys(["time", "received_at", "traded_at", "run_since"], datetime.fromisoformat),
    **dict.fromkeys(["traded_on", "settled_on", "announced_on"], date.fromisoformat),
    "phase": Phase,
    "kind": Kind,
    "doubt": Doubt,
    "run": lambda run: tuple(map(Decimal, run)),
    "holds": lambda holds: tuple(Hold(**_read(each)) for each in holds),
    "offered": lambda values: Quote(**_read(values)),
}


def publish(quotes: Collection[Quote]) -> None:
    encoded = {quote.contract: encode(quote) for quote in quotes}
    pipeline = bus.client().pipeline()
    pipeline.hset(_HASH, mapping=cast(Any, encoded))
    pipeline.publish(CHANNEL, "\n".join(encoded.values()))
    pipeline.execute()


def keep(quotes: Iterable[Quote]) -> None:
    """It does not wait for the disk, or a slow one would hold up the next prices."""
    if encoded := {quote.contract: encode(quote) for quote in quotes}:
        _keep.without_fsync(json.dumps(encoded))


def record_settlements(*, trade_date: date, prices: Mapping[str, Decimal], overwrite: bool = False) -> None:
    """`overwrite` is for prices that staff enter. No feed revises those."""
    SettlementPrice.objects.bulk_create(
        [
            SettlementPrice(contract=code, trade_date=trade_date, price=price, entered=overwrite)
            for code, price in prices.items()
        ],
        ignore_conflicts=not overwrite,
        update_conflicts=overwrite,
        unique_fields=["contract", "trade_date"],
        update_fields=["price", "entered"],
    )


def latest(contracts: Iterable[str]) -> dict[str, Quote]:
    """The quotes of those contracts that have one."""
    codes = list(set(contracts))
    try:
        found = bus.call("HMGET", _HASH, *codes) if codes else []
    except RedisError:
        found = []
    quotes = {code: decode(line) for code, line in zip(codes, found, strict=False) if line}
    in_doubt = bus.outage.is_within(MENDED_WITHIN_SECONDS)
    if wanted := [code for code in codes if in_doubt or code not in quotes]:
        for row in LastQuote.objects.filter(contract__in=wanted):
            kept = decode(row.quote)
            if row.contract not in quotes or _is_newer(kept, quotes[row.contract]):
                quotes[row.contract] = kept
    return quotes


def mend(seen: Mapping[str, str]) -> dict[str, str]:
    """Publish the kept quotes that Redis missed while it was out of reach.

    Call it every second, with what it last returned. A quote that has changed since then needs no look.
    """
    try:
        live = cast(dict[str, str], bus.client().hgetall(_HASH))
        still = [code for code, line in live.items() if seen.get(code, line) == line]
        for code, line in LastQuote.objects.filter(contract__in=still).values_list("contract", "quote"):
            if line != live[code] and _is_newer(decode(line), decode(live[code])):
                bus.call("EVAL", _REPLACE, 1, _HASH, code, live[code], line, CHANNEL)
    except RedisError:
        return {}
    return live


def all_latest() -> dict[str, Quote]:
    try:
        live = cast(dict[str, str], bus.client().hgetall(_HASH))
    except RedisError:
        live = {}
    kept = dict(LastQuote.objects.exclude(contract__in=live).values_list("contract", "quote"))
    return {code: decode(line) for code, line in (kept | live).items()}


def is_fresh(quote: Quote | None) -> bool:
    if quote is None or quote.held or quote.mark is None:
        return False
    return timezone.now() - quote.received_at <= timedelta(seconds=settings.PRICE_STALE_SECONDS)


def encode(quote: Quote) -> str:
    return json.dumps(quote, default=_written)


@lru_cache(maxsize=1024)
def decode(line: str) -> Quote:
    return Quote(**_read(json.loads(line)))


def _is_newer(kept: Quote, live: Quote) -> bool:
    """A settlement price that staff corrected during an outage counts, though it changes no time."""
    if kept.received_at != live.received_at:
        return kept.received_at > live.received_at
    corrected = replace(live, settlement=kept.settlement, prior_settlement=kept.prior_settlement)
    return kept == corrected and bus.outage.is_within(MENDED_WITHIN_SECONDS)


def _written(value: Any) -> object:
    if not is_dataclass(value):
        return str(value)
    given = ((field, getattr(value, field.name)) for field in fields(value))
    return {field.name: each for field, each in given if each is not field.default}


def _read(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: _READERS[name](value) if name in _READERS else value for name, value in values.items()}
