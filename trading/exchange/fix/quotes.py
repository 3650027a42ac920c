"""Market data snapshots (35=W) to quotes."""

from datetime import datetime
from typing import Any

from trading.exchange.fix import wire
from trading.exchange.fix.profiles import Profile
from trading.exchange.fix.wire import Message, Tag
from trading.markets.quote import Quote

_NAMES = {code: name for name, code in wire.ENTRIES.items()}
_DATES = {"last": "traded_on", "settlement": "settled_on"}


def read(snapshot: Message, profile: Profile, received_at: datetime) -> Quote:
    values: dict[str, Any] = {}
    for entry in snapshot.group(Tag.MDEntryType):
        name = _NAMES.get(entry.text(Tag.MDEntryType))
        if name is None or name in values:  # Deeper levels follow the best.
            continue
        values[name] = entry.number(Tag.MDEntryPx)
        if name in ("bid", "ask"):
            values[f"{name}_size"] = entry.lots(Tag.MDEntrySize)
        elif name in _DATES:
            values[_DATES[name]] = entry.day(Tag.MDEntryDate)
    return Quote(
        contract=profile.contract(snapshot.text(Tag.Symbol)),
        time=snapshot.time(),
        received_at=received_at,
        volume=snapshot.lots(Tag.TotalVolumeTraded) if snapshot.get(Tag.TotalVolumeTraded) else 0,
        **values,
    )
