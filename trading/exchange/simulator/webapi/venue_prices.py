"""The simulated exchange's markets as the WebAPI's instruments. Their history lasts until it stops."""

import time
from collections.abc import Iterable
from datetime import datetime, timedelta
from decimal import Decimal

from trading.exchange.simulator.venue import Refused, Venue
from trading.exchange.simulator.webapi.server import WebApi
from trading.exchange.simulator.webapi.state import DayValues, Instrument, Login
from trading.markets.quote import LEVELS
from trading.orders.terms import Side

SCALE = Decimal("0.00001")
"""Finer than any tick, as a settlement price need not be on one."""
_JUMP = timedelta(seconds=1)


class VenuePrices:
    def __init__(self, venue: Venue, login: Login) -> None:
        self._venue = venue
        self.api = WebApi(self, login)
        self._instruments: dict[str, Instrument] = {}
        self._read, self._read_at = venue.now, time.monotonic()

    def now(self) -> datetime:
        return self._read + timedelta(seconds=time.monotonic() - self._read_at)

    def find(self, symbol: str) -> Instrument | None:
        code = symbol.removeprefix("F.US.").removeprefix("X.US.")
        try:
            self._venue.listed(code)
        except Refused:
            return None
        instrument = self._instruments.get(code) or self._updated(code)
        return instrument if symbol in (code, instrument.symbol) else None

    def publish(self, codes: Iterable[str]) -> None:
        """Call it on each of the venue's ticks, with the contracts that have moved."""
        has_jumped = abs(self._venue.now - self.now()) > _JUMP
        self._read, self._read_at = self._venue.now, time.monotonic()
        if has_jumped:  # The sandbox has moved its clock.
            self.api.ping()
        self.api.publish([self._updated(code) for code in codes])

    def _updated(self, code: str) -> Instrument:
        venue, contract = self._venue, self._venue.contract(code)
        if is_new := code not in self._instruments:
            self._instruments[code] = Instrument(
                symbol=f"X.US.{code}" if contract.prompt else f"F.US.{code}",
                month="" if contract.prompt else code[-3:],
                currency=contract.product.currency,
                tick_size=contract.product.tick_size,
                tick_value=contract.product.tick_value,
                scale=SCALE,
                trade_date=venue.day(code),
            )
        instrument = self._instruments[code]
        if book := venue.books.get(code):
            instrument.trade_date, instrument.phase = venue.day(code), venue.status(code).phase
            instrument.bids = [(level.price, level.lots) for level in book.depth(Side.BUY, LEVELS)]
            instrument.asks = [(level.price, level.lots) for level in book.depth(Side.SELL, LEVELS)]
            self._copy_days(code, instrument, is_new=is_new)
        return instrument

    def _copy_days(self, code: str, instrument: Instrument, *, is_new: bool) -> None:
        market, days = self._venue.books[code].market, instrument.days
        day = days.get(market.traded_on, DayValues())._replace(last=market.last)
        if market.traded_on == instrument.trade_date:
            if (lots := market.volume - (day.volume or 0)) > 0 and not is_new:
                instrument.record(market.last, lots, self._venue.now)
                day = day._replace(traded_at=self._venue.now)
            day = day._replace(open=market.open, high=market.high, low=market.low, volume=market.volume)
        days[market.traded_on] = day
        days[market.settled_on] = days.get(market.settled_on, DayValues())._replace(
            settlement=market.settlement
        )
