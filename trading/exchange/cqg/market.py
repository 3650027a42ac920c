"""One contract's market, built from a snapshot and the changes after it. Prices stay scaled integers here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from decimal import Decimal
from enum import IntEnum
from typing import Any

from trading.exchange.cqg import values
from trading.exchange.cqg.listing import Listing
from trading.exchange.cqg.schema import Message
from trading.exchange.protobuf import optional
from trading.markets.limits.phases import Phase
from trading.markets.quote import LEVELS, Quote, book_side


class Type(IntEnum):
    TRADE, BEST_BID, BEST_ASK, BID, ASK = range(5)


class Indicator(IntEnum):
    OPEN, HIGH, LOW = 1, 2, 3
    EARLIER_DAY, FALLBACK, DELETED, OFF_MARKET = 5, 6, 8, 9


_NOT_THE_MARKET = {Indicator.EARLIER_DAY, Indicator.FALLBACK, Indicator.OFF_MARKET}
_RANGE = {Indicator.OPEN: "open", Indicator.HIGH: "high", Indicator.LOW: "low"}
_PHASES = {1: Phase.PRE_OPEN, 2: Phase.OPEN, 3: Phase.CLOSED, 4: Phase.HALTED, 5: Phase.HALTED}


@dataclass
class Day:
    """A trading day's values, under the names of the fields of `MarketValues`."""

    open: int | None = None
    high: int | None = None
    low: int | None = None
    last: int | None = None
    traded_at: datetime | None = None
    volume: int | None = None
    settlement: int | None = None
    previous_settlement: int | None = None


class Market:
    def __init__(self, listing: Listing, clock: values.Clock, scale: Decimal) -> None:
        self.listing, self.scale, self._clock = listing, scale, clock
        self._clear()

    def _clear(self) -> None:
        self._today: date | None = None
        self._days: dict[date, Day] = {}
        self._best: dict[int, tuple[int, int]] = {}
        self._depth: dict[int, dict[int, int]] = {Type.BID: {}, Type.ASK: {}}
        self._phase: Phase | None = None
        self._passed: list[tuple[date, Day]] = []
        self._has_untold_trade = False

    def take(self, data: Message) -> None:
        if data.is_snapshot:
            self._clear()
            self.scale = values.exact(data.scale) if data.HasField("scale") else self.scale
        for each in data.values:
            if each.day_index == 0:
                self._today = self._clock.date(each.trade_date)
        day = self._clock.date(data.trade_date) if data.HasField("trade_date") else self._trade_date()
        for quote, time in self._timed(data.quotes):
            self._take_quote(quote, time, day, is_news=not data.is_snapshot)
        for quote, time in self._timed(data.corrections):
            self._correct(quote, time, day)
        for each in data.values:  # Last, as they are totals that include this message's quotes.
            self._take_values(each)
        if data.HasField("state"):
            self._take_state(data.state)

    def corrected_since(self, data: Message) -> datetime | None:
        """The time of the earliest trade that this message corrects."""
        times = [time for quote, time in self._timed(data.corrections) if quote.type == Type.TRADE]
        return min((time or self._clock.now() for time in times), default=None)

    @property
    def has_price(self) -> bool:
        known = (
            price for d in self._days.values() for price in (d.last, d.settlement, d.previous_settlement)
        )
        return any(price is not None for price in known)

    def settlements(self) -> dict[date, Decimal]:
        calendar, days = self.listing.contract.product.hours.calendar, self._days.items()
        before = {
            calendar.back(on): d.previous_settlement for on, d in days if d.previous_settlement is not None
        }
        own = {on: day.settlement for on, day in days if day.settlement is not None}
        return {on: self.listing.price(scaled, self.scale) for on, scaled in (before | own).items()}

    def quotes(self) -> list[Quote]:
        """The market now, after a quote for each price at which it has traded since the last call."""
        passed, self._passed = self._passed, []
        self._has_untold_trade = False
        now = self._quote()
        return [*(replace(now, **self._trading(*each)) for each in passed), now]

    def _trade_date(self) -> date:
        return self._today or self._session_date()

    def _session_date(self) -> date:
        return self.listing.contract.product.hours.session(self._clock.now()).trade_date

    def _timed(self, quotes: Sequence[Message]) -> Iterator[tuple[Message, datetime | None]]:
        """A quote with no time has that of the one before it."""
        time = None
        for quote in quotes:
            time = self._clock.time(quote.time) if quote.HasField("time") else time
            yield quote, time

    def _take_quote(self, quote: Message, time: datetime | None, on: date, *, is_news: bool) -> None:
        if not _NOT_THE_MARKET.isdisjoint(quote.indicators):
            return
        lots = values.lots(quote.volume) if quote.HasField("volume") else None
        if quote.type == Type.TRADE and is_news and lots != 0:
            self._trade(quote.price, lots or 0, time or self._clock.now(), on)
        elif quote.type == Type.TRADE and not is_news:
            self._last_of_snapshot(quote.price, time, on)
        elif quote.type in (Type.BEST_BID, Type.BEST_ASK):
            self._best[quote.type] = (quote.price, lots or 0)
            if lots == 0:
                del self._best[quote.type]
        elif quote.type in self._depth:
            self._depth[quote.type][quote.price] = lots or 0
            if lots == 0:
                del self._depth[quote.type][quote.price]
        for indicator in _RANGE.keys() & quote.indicators:
            setattr(self._days.setdefault(on, Day()), _RANGE[indicator], quote.price)

    def _trade(self, price: int, lots: int, time: datetime, on: date) -> None:
        """CQG does not repeat in its market values what a client can work out from the trades."""
        day = self._days.setdefault(on, Day())
        if self._has_untold_trade and day.last not in (None, price):
            self._passed.append((on, replace(day)))
        day.last, day.traded_at, day.volume = price, time, (day.volume or 0) + lots
        day.open = price if day.open is None else day.open
        day.high = price if day.high is None else max(day.high, price)
        day.low = price if day.low is None else min(day.low, price)
        self._has_untold_trade = True

    def _last_of_snapshot(self, price: int, time: datetime | None, on: date) -> None:
        """It carries no indicator, and may be days old."""
        if time:
            on = min(on, self.listing.contract.product.hours.session(time).trade_date)
        day = self._days.setdefault(on, Day())
        day.last, day.traded_at = price, time

    def _correct(self, quote: Message, time: datetime | None, on: date) -> None:
        """A deleted trade must not stay the last. The day's corrected values come from the server."""
        day = self._days.get(on, Day())
        is_last = day.last == quote.price and time in (None, day.traded_at)
        if quote.type == Type.TRADE and Indicator.DELETED in quote.indicators and is_last:
            day.last = day.traded_at = None

    def _take_values(self, given: Message) -> None:
        day = self._days.setdefault(self._clock.date(given.trade_date), Day())
        for number in given.cleared:
            field = given.DESCRIPTOR.fields_by_number.get(number)
            if field and field.name in vars(day):
                setattr(day, field.name, None)
        readers = {"volume": values.lots, "traded_at": values.timestamp}
        for field, value in given.ListFields():
            if field.name in vars(day):
                setattr(day, field.name, readers.get(field.name, int)(value))

    def _take_state(self, state: Message) -> None:
        if state.HasField("trading"):
            self._phase = _phase(state.trading)
        elif state.is_snapshot or not state.specifics:  # An empty state means that it is not known.
            self._phase = None

    def _quote(self) -> Quote:
        settlements = self.settlements()
        settled_on = max(settlements, default=None)
        traded_on = max((on for on, day in self._days.items() if day.last is not None), default=None)
        today = self._days[max(self._days)] if self._days else Day()
        return Quote(
            contract=self.listing.contract.symbol,
            time=self._clock.now(),
            received_at=datetime.now(UTC),
            open=self._price(today.open),
            high=self._price(today.high),
            low=self._price(today.low),
            settlement=settlements[settled_on] if settled_on else None,
            settled_on=settled_on,
            announced_on=self._session_date() if self._phase else None,
            phase=self._phase or Phase.OPEN,
            **(self._trading(traded_on, self._days[traded_on]) if traded_on else {})
            | {"volume": today.volume or 0},
            **book_side("bid", self._side(Type.BEST_BID, Type.BID, -1)),
            **book_side("ask", self._side(Type.BEST_ASK, Type.ASK, 1)),
        )

    def _trading(self, on: date, day: Day) -> dict[str, Any]:
        return {"last": self._price(day.last), "traded_on": on, "volume": day.volume or 0}

    def _side(self, best_type: Type, depth_type: Type, away: int) -> list[tuple[Decimal, int]]:
        """The best price, and the depth behind it. The two come apart, and can disagree for a moment."""
        if (best := self._best.get(best_type)) is None:
            return []
        behind = [level for level in self._depth[depth_type].items() if (level[0] - best[0]) * away > 0]
        levels = [best, *sorted(behind, reverse=away < 0)][:LEVELS]
        return [(self.listing.price(scaled, self.scale), lots) for scaled, lots in levels]

    def _price(self, scaled: int | None) -> Decimal | None:
        return None if scaled is None else self.listing.price(scaled, self.scale)


def _phase(trading: Message) -> Phase | None:
    phase = _PHASES.get(trading.state)
    if phase is Phase.PRE_OPEN and optional(trading, "takes_cancellations") is False:
        return Phase.NO_CANCEL
    if phase is None and optional(trading, "takes_orders") is False:
        return Phase.HALTED
    return phase
