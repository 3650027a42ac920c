"""Market data snapshots (35=W) and security statuses (35=f) to quotes."""

from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from trading.exchange.fix import wire
from trading.exchange.fix.profiles import Profile
from trading.exchange.fix.wire import Message, Tag
from trading.markets.limits.phases import Phase
from trading.markets.quote import Quote, book_side

_NAMES = {code: name for name, code in wire.ENTRIES.items()}
_DATES = {"last": "traded_on", "settlement": "settled_on"}


_PHASES = {code: phase for phase, code in wire.PHASES.items()} | {"3": Phase.OPEN, "18": Phase.HALTED}


class Reader:
    """A quote is a contract's latest snapshot together with its latest status."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._quotes: dict[str, Quote] = {}
        self._statuses: dict[str, dict[str, Any]] = {}

    def take(self, message: Message, received_at: datetime) -> Quote | None:
        symbol = message.text(Tag.Symbol)
        if message.type == "f":
            self._statuses[symbol] = _status(message, self._profile)
        else:
            self._quotes[symbol] = read(message, self._profile, received_at)
        return (
            replace(self._quotes[symbol], **self._statuses.get(symbol, {}))
            if symbol in self._quotes
            else None
        )


def _status(message: Message, profile: Profile) -> dict[str, Any]:
    contract = profile.contract(message.text(Tag.Symbol))
    low, high = (
        profile.our_price(contract, message.number(tag)) if message.get(tag) else None
        for tag in (Tag.LowPx, Tag.HighPx)
    )
    return {
        "announced_on": date.fromisoformat(message.text(Tag.TradeDate)),
        "phase": Phase(message.get(Tag.Phase) or _PHASES.get(message.text(Tag.SecurityTradingStatus), "")),
        "band_low": low,
        "band_high": high,
        "unlimited": message.get(Tag.NoPriceLimit) == "Y",
    }


def read(snapshot: Message, profile: Profile, received_at: datetime) -> Quote:
    contract = profile.contract(snapshot.text(Tag.Symbol))
    values: dict[str, Any] = {}
    sides: dict[str, list[tuple[Decimal, int]]] = {"bid": [], "ask": []}
    for entry in snapshot.group(Tag.MDEntryType):
        name = _NAMES.get(entry.text(Tag.MDEntryType))
        if name in sides:
            sides[name].append(
                (profile.our_price(contract, entry.number(Tag.MDEntryPx)), entry.lots(Tag.MDEntrySize))
            )
        elif name and name not in values:
            values[name] = profile.our_price(contract, entry.number(Tag.MDEntryPx))
            if name in _DATES:
                values[_DATES[name]] = entry.day(Tag.MDEntryDate)
    for name, levels in sides.items():
        values |= book_side(name, sorted(levels, reverse=name == "bid"))
    return Quote(
        contract=contract,
        time=snapshot.time(),
        received_at=received_at,
        volume=snapshot.lots(Tag.TotalVolumeTraded) if snapshot.get(Tag.TotalVolumeTraded) else 0,
        **values,
    )
