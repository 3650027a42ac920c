"""Where prices are kept: live in Redis, with a copy in PostgreSQL for when Redis is lost."""

import json
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import fields
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any, cast

from django.conf import settings
from django.utils import timezone
from redis import RedisError

from accounts.core.redis import bus
from trading.markets.limits.phases import Phase
from trading.markets.models import LastQuote, SettlementPrice
from trading.markets.quote import Quote

CHANNEL = "quotes"
"""Each message is one or more encoded quotes, a line each."""
_HASH = "quotes"

_READERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(
        ["last", "bid", "ask", "open", "high", "low", "settlement", "band_low", "band_high"], Decimal
    ),
    "phase": Phase,
    **dict.fromkeys(["time", "received_at"], datetime.fromisoformat),
    **dict.fromkeys(["traded_on", "settled_on", "announced_on"], date.fromisoformat),
}


def publish(quotes: Collection[Quote]) -> None:
    encoded = {quote.contract: encode(quote) for quote in quotes}
    pipeline = bus.client().pipeline()
    pipeline.hset(_HASH, mapping=cast(Any, encoded))
    pipeline.publish(CHANNEL, "\n".join(encoded.values()))
    pipeline.execute()


def keep(quotes: Iterable[Quote]) -> None:
    LastQuote.objects.bulk_create(
        [LastQuote(contract=quote.contract, quote=encode(quote)) for quote in quotes],
        update_conflicts=True,
        unique_fields=["contract"],
        update_fields=["quote"],
    )


def record_settlements(*, trade_date: date, prices: Mapping[str, Decimal], overwrite: bool = False) -> None:
    SettlementPrice.objects.bulk_create(
        [
            SettlementPrice(contract=code, trade_date=trade_date, price=price)
            for code, price in prices.items()
        ],
        ignore_conflicts=not overwrite,
        update_conflicts=overwrite,
        unique_fields=["contract", "trade_date"],
        update_fields=["price"],
    )


def latest(contracts: Iterable[str]) -> dict[str, Quote]:
    """The quotes of those contracts that have one."""
    codes = list(set(contracts))
    try:
        found = bus.call("HMGET", _HASH, *codes) if codes else []
    except RedisError:
        found = []
    quotes = {code: decode(line) for code, line in zip(codes, found, strict=False) if line}
    if missing := [code for code in codes if code not in quotes]:
        quotes |= {row.contract: decode(row.quote) for row in LastQuote.objects.filter(contract__in=missing)}
    return quotes


def all_latest() -> dict[str, Quote]:
    try:
        live = cast(dict[str, str], bus.client().hgetall(_HASH))
    except RedisError:
        live = {}
    kept = dict(LastQuote.objects.exclude(contract__in=live).values_list("contract", "quote"))
    return {code: decode(line) for code, line in (kept | live).items()}


def is_fresh(quote: Quote | None) -> bool:
    limit = timedelta(seconds=settings.PRICE_STALE_SECONDS)
    return quote is not None and quote.mark is not None and timezone.now() - quote.received_at <= limit


def encode(quote: Quote) -> str:
    values = {field.name: getattr(quote, field.name) for field in fields(quote)}
    return json.dumps({name: value for name, value in values.items() if value is not None}, default=str)


@lru_cache(maxsize=1024)
def decode(line: str) -> Quote:
    values = json.loads(line)
    return Quote(
        **{name: _READERS[name](value) if name in _READERS else value for name, value in values.items()}
    )
