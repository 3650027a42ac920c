"""A pushed tick names only what has changed. This makes a whole quote of it."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta
from typing import Any

from trading.markets.checks.context import Context
from trading.markets.limits.phases import Phase
from trading.markets.quote import Quote, book_side

SKEW = timedelta(seconds=5)
_UNANNOUNCED: dict[str, Any] = {"phase": Phase.OPEN, "band_low": None, "band_high": None, "unlimited": False}


def merge(tick: Mapping[str, Any], good: Quote, context: Context) -> Quote | None:
    """None for a tick older than the quote, so that a retry cannot bring back an old price."""
    known, time = good.offered or good, tick["time"]
    is_new_settlement = "settled_on" in tick and tick["settled_on"] != known.settled_on
    # A quote that was dated ahead must not make right ticks look late.
    if time < known.time and not time <= context.now + SKEW < known.time:
        if not is_new_settlement or (good.settled_on and tick["settled_on"] <= good.settled_on):
            return None
        has_traded = good.traded_at is not None and good.traded_at > time
        late = {name: tick[name] for name in ("settlement", "settled_on")}
        return replace(known, **late, traded_since_settlement=has_traded)

    news = {**tick, "contract": good.contract, "borrowed": False}
    if "last" in tick:
        news |= _trade(tick, good, context)
    if is_new_settlement:
        news["traded_since_settlement"] = False
    if tick.get("unlimited"):
        news = {"band_low": None, "band_high": None} | news
    if not _UNANNOUNCED.keys().isdisjoint(tick):
        today = context.rules.trade_date(context.contract.product, time)
        news = ({} if known.announced_on == today else _UNANNOUNCED) | news | {"announced_on": today}
    return replace(known, **news | _sides_left_behind(tick, known, context))


def _trade(tick: Mapping[str, Any], good: Quote, context: Context) -> dict[str, Any]:
    """The same price again is a new trade only during a session, and if the tick is no mere snapshot."""
    session = next(context.contract.product.hours.opened_before(tick["time"]))
    is_old = tick["volume"] in (0, good.volume) if "volume" in tick else "settlement" in tick
    if tick["last"] == good.last and (is_old or tick["time"] >= session.closes):
        return {"traded_on": good.traded_on, "traded_since_settlement": good.traded_since_settlement}
    return {
        "traded_on": max(session.trade_date, good.traded_on or session.trade_date),
        "traded_since_settlement": good.traded_since_settlement or tick["last"] != good.settlement,
    }


def _sides_left_behind(tick: Mapping[str, Any], known: Quote, context: Context) -> dict[str, Any]:
    """A bid or ask of an earlier tick that this one has passed through is gone, and is not its own book."""
    gone: dict[str, Any] = {}
    for name, old, other, sign in (("bid", known.bid, "ask", 1), ("ask", known.ask, "bid", -1)):
        newer = [price for price in (tick.get("last"), tick.get(other)) if price is not None]
        is_passed = old is not None and any((old - p) * sign > context.distances.slack(p) for p in newer)
        if is_passed and name not in tick:
            gone |= book_side(name, [])
    return gone
