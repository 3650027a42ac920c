"""The simulator's own record, in SQLite. It shares nothing with the portal's, so each can check the other."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from dataclasses import is_dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from pathlib import Path
from typing import Any

from trading.exchange.simulator.state import Market, Ticket, Trade
from trading.markets.limits.breakers import Print, Stage
from trading.markets.limits.phases import Phase
from trading.orders.messages import ExchangeStatus
from trading.orders.terms import OrderType, Side, Terms, TimeInForce

_SCHEMA = """
    PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
    CREATE TABLE IF NOT EXISTS tickets (id INTEGER PRIMARY KEY, working, traded_on, corrected, body);
    CREATE INDEX IF NOT EXISTS working ON tickets (id) WHERE working;
    CREATE INDEX IF NOT EXISTS corrected ON tickets (id) WHERE corrected;
    CREATE TABLE IF NOT EXISTS refs (ref TEXT PRIMARY KEY, ticket INTEGER);
    CREATE TABLE IF NOT EXISTS markets (contract TEXT PRIMARY KEY, body);
"""
_KINDS: dict[str, Any] = {
    **{
        kind.__name__: kind
        for kind in (
            Market,
            Ticket,
            Trade,
            Terms,
            ExchangeStatus,
            Side,
            OrderType,
            TimeInForce,
            Decimal,
            Stage,
            Print,
            Phase,
        )
    },
    "date": date.fromisoformat,
    "datetime": datetime.fromisoformat,
}


class Store:
    def __init__(self, path: Path | str) -> None:
        self._db = sqlite3.connect(path)
        self._db.executescript(_SCHEMA)

    def save(self, tickets: Iterable[Ticket], markets: Iterable[Market]) -> None:
        with self._db:
            for each in tickets:
                traded_on = max(
                    map(str, [each.changed_on or "", *(trade.trade_date for trade in each.trades)])
                )
                corrected = any(trade.refers_to for trade in each.trades)
                row = (each.id, each.status is ExchangeStatus.WORKING, traded_on, corrected, encode(each))
                self._db.execute("REPLACE INTO tickets VALUES (?, ?, ?, ?, ?)", row)
                self._db.executemany(
                    "REPLACE INTO refs VALUES (?, ?)", [(r, each.id) for r in (*each.refs, *each.refused)]
                )
            self._db.executemany(
                "REPLACE INTO markets VALUES (?, ?)", [(m.contract, encode(m)) for m in markets]
            )

    def close(self) -> None:
        self._db.close()

    def last_id(self) -> int:
        return int(self._db.execute("SELECT coalesce(max(id), 0) FROM tickets").fetchone()[0])

    def markets(self) -> Iterator[Market]:
        return (decode(body) for (body,) in self._db.execute("SELECT body FROM markets"))

    def id_of(self, ref: str) -> int | None:
        found = self._db.execute("SELECT ticket FROM refs WHERE ref = ?", [ref]).fetchone()
        return int(found[0]) if found else None

    def ticket(self, id_: int) -> Ticket:
        return next(self._tickets("id = ?", id_))

    def working(self) -> Iterator[Ticket]:
        return self._tickets("working")

    def corrected(self) -> Iterator[Ticket]:
        return self._tickets("corrected")

    def traded_since(self, day: date) -> Iterator[Ticket]:
        """With those that have only changed."""
        return self._tickets("traded_on >= ?", str(day))

    def everything(self) -> Iterator[Ticket]:
        return self._tickets("true")

    def _tickets(self, where: str, *values: object) -> Iterator[Ticket]:
        rows = self._db.execute(f"SELECT body FROM tickets WHERE {where} ORDER BY id", values)
        return (decode(body) for (body,) in rows.fetchall())


def encode(value: object) -> str:
    """JSON in which each value that JSON lacks carries the name of its type."""
    return json.dumps(_plain(value))


def decode(text: str | bytes) -> Any:
    return _typed(json.loads(text))


def _plain(value: Any) -> Any:
    kind = type(value)
    if value is None or kind in (str, int, bool):
        return value
    if is_dataclass(kind):
        return {kind.__name__: {name: _plain(getattr(value, name)) for name in kind.__dataclass_fields__}}
    if isinstance(value, Enum | Decimal | date):
        return {kind.__name__: str(value)}
    if isinstance(value, dict):
        return {"dict": {key: _plain(each) for key, each in value.items()}}
    return [_plain(each) for each in value] if isinstance(value, list) else value


def _typed(value: Any) -> Any:
    if not isinstance(value, dict):
        return [_typed(each) for each in value] if isinstance(value, list) else value
    ((kind, inner),) = value.items()
    kind = _renamed(kind)
    if not isinstance(inner, dict):
        return _KINDS[kind](inner)
    members = {_renamed(name): _typed(each) for name, each in inner.items()}
    return members if kind == "dict" else _KINDS[kind](**members)


def _renamed(stored: str) -> str:
    """Data format 1 has another name for one type and one field."""
    return {"Standing": "ExchangeStatus", "standing": "status"}.get(stored, stored)
