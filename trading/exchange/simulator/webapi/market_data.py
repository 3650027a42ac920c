"""One subscription: a snapshot, then only what has changed."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from trading.exchange.simulator.webapi.schema import Message
from trading.exchange.simulator.webapi.spelling import BaseTime, scaled, volume
from trading.exchange.simulator.webapi.state import DayValues, Instrument
from trading.markets.limits.phases import Phase

TRADE, BEST_BID, BEST_ASK, BID, ASK = range(5)
LAST = 4
"""An indicator. Those of a new open, high and low are 1, 2 and 3."""
WITH_TRADES, WITH_BEST, WITH_SIZES, WITH_DEPTH = (1, 2, 3, 4, 7), (2, 3, 4, 7), (3, 4, 7), (4, 7)
DAYS = 3
_FIELDS = {
    "open": "scaled_open_price",
    "high": "scaled_high_price",
    "low": "scaled_low_price",
    "last": "scaled_last_trade_price",
    "volume": "total_volume",
    "settlement": "scaled_settlement",
    "traded_at": "last_trade_utc_timestamp",
}
_STATES = {
    Phase.PRE_OPEN: 1,
    Phase.NO_CANCEL: 1,
    Phase.OPEN: 2,
    Phase.COOLING: 2,
    Phase.CLOSED: 3,
    Phase.PAUSED: 4,
    Phase.HALTED: 4,
}


class MarketData:
    def __init__(self, instrument: Instrument, request: Message, level: int, base: BaseTime) -> None:
        self.instrument, self.request, self.level, self._base = instrument, request, level, base
        self.is_interrupted = False
        self.start_afresh()

    def start_afresh(self) -> None:
        """The next message is a snapshot."""
        self._trade_date: date | None = None
        self._days: dict[date, DayValues] = {}
        self._best: dict[int, tuple[Decimal, int]] = {}
        self._depth: dict[tuple[int, Decimal], int] = {}
        self._phase: Phase | None = None

    def write(self, out: Message, now: datetime) -> None:
        instrument = self.instrument
        data = out.real_time_market_data.add(contract_id=self.request.contract_id)
        if instrument.trade_date != self._trade_date:
            self.start_afresh()
            self._trade_date = instrument.trade_date
            data.is_snapshot, data.correct_price_scale = True, float(instrument.scale)
            data.quotes_trade_date = self._base.offset(instrument.trade_date)
        for quote in (*([] if data.is_snapshot else self._trade()), *self._book()):
            data.quotes.add(**quote)
        if data.quotes and not data.is_snapshot:  # The others have the time of the one before.
            data.quotes[0].quote_utc_time = self._base.offset(now)
        self._write_values(data)
        self._write_state(data)
        if len(data.ListFields()) == 1:
            del out.real_time_market_data[-1]

    def _trade(self) -> Iterator[dict[str, Any]]:
        """Trades since the last message, collapsed into one. What follows from it is not sent again."""
        today = self.instrument.trade_date
        told, now = self._days.get(today, DayValues()), self.instrument.days.get(today, DayValues())
        lots = (now.volume or 0) - (told.volume or 0)
        if lots > 0 and now.last is not None and self.level in WITH_TRADES:
            names = enumerate(("open", "high", "low"), 1)
            new = {n: name for n, name in names if getattr(now, name) == now.last != getattr(told, name)}
            followed: dict[str, Any] = dict.fromkeys(new.values(), now.last)
            self._days[today] = told._replace(
                last=now.last, volume=now.volume, traded_at=now.traded_at, **followed
            )
            yield self._quote(TRADE, now.last, lots) | {"indicators": [*new, LAST]}

    def _book(self) -> Iterator[dict[str, Any]]:
        depth: dict[tuple[int, Decimal], int] = {}
        sides = ((BEST_BID, BID, self.instrument.bids), (BEST_ASK, ASK, self.instrument.asks))
        for best, deep, levels in sides if self.level in WITH_BEST else ():
            if levels and levels[0] != self._best.get(best):
                price, lots = self._best[best] = levels[0]
                yield self._quote(best, price, lots if self.level in WITH_SIZES else None)
            elif not levels and best in self._best:
                yield self._quote(best, self._best.pop(best)[0], 0)
            depth |= {(deep, price): lots for price, lots in levels if self.level in WITH_DEPTH}
        for key, lots in (dict.fromkeys(self._depth, 0) | depth).items():
            if lots != self._depth.get(key):
                yield self._quote(*key, lots)
        self._depth = depth

    def _quote(self, type_: int, price: Decimal, lots: int | None) -> dict[str, Any]:
        size = None if lots is None else volume(lots)
        return {"type": type_, "scaled_price": scaled(price, self.instrument), "volume": size}

    def _write_values(self, data: Message) -> None:
        days = {self.instrument.trade_date: DayValues()} | self.instrument.days
        newest = sorted(days, reverse=True)[: DAYS if self.request.include_past_market_values else 1]
        for age, day in enumerate(newest):
            told, now = self._days.get(day, DayValues())._asdict(), days[day]._asdict()
            changed = {_FIELDS[name]: value for name, value in now.items() if value != told[name]}
            if changed or data.is_snapshot:
                given = {name: self._value(value) for name, value in changed.items() if value is not None}
                values = data.market_values.add(day_index=-age, trade_date=self._base.offset(day), **given)
                numbers = values.DESCRIPTOR.fields_by_name
                values.cleared_fields.extend(numbers[name].number for name in changed.keys() - given.keys())
            self._days[day] = days[day]

    def _value(self, value: Decimal | int | datetime) -> object:
        if isinstance(value, datetime):
            return {"seconds": int(value.timestamp()), "nanos": value.microsecond * 1000}
        return volume(value) if isinstance(value, int) else scaled(value, self.instrument)

    def _write_state(self, data: Message) -> None:
        phase = self.instrument.phase
        if self.request.include_market_state and phase and phase != self._phase:
            self._phase, data.market_state.is_snapshot = phase, data.is_snapshot
            state = data.market_state.trading_state
            state.exchange_state, state.matching_enabled = _STATES[phase], phase.trades
            state.allow_place_order = phase.takes("limit", "gtc")
            state.allow_cancel_order, state.allow_modify_order = (
                phase.takes_cancellations,
                phase.takes_amendments,
            )
