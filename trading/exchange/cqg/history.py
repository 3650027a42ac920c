"""Asking for bars, one request at a time, which is within any login's limit."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from accounts.core.days import VIETNAM
from trading.charts.candles import DAY, HOUR, MINUTE, Candle, Slot, gather, start_of
from trading.exchange.cqg import values
from trading.exchange.cqg.listing import Listing
from trading.exchange.cqg.schema import FIRST_FAILURE, Message
from trading.exchange.cqg.subscriptions import Subscriptions
from trading.exchange.on_demand import causes
from trading.exchange.on_demand.link import BarRequest, Bars, Settlements
from trading.exchange.protobuf import optional

_UNITS = {MINUTE: {"unit": 8, "units": 1}, HOUR: {"unit": 8, "units": 15}, DAY: {"unit": 6}}
"""Our hours are the clock's, and CQG's may run from a session's start, so we add ours up from quarters."""
_DROP = 3
_INVALIDATED, _NOT_ENTITLED = 5, 103
MOST_BARS = 50_000
TOO_LARGE = 10**9
"""For a price or a volume. The columns of bars hold little more."""


@dataclass
class _Asked:
    id: int
    request: BarRequest
    listing: Listing
    scale: Decimal
    bars: dict[int, Message] = field(default_factory=dict)


class History:
    def __init__(self, clock: values.Clock, subscriptions: Subscriptions) -> None:
        self._clock, self._subscriptions = clock, subscriptions
        self._asked: _Asked | None = None

    def ask(self, request: BarRequest, out: Message) -> Iterator[Bars]:
        if self._asked:
            out.bar_requests.add(request_id=self._asked.id, type=_DROP)
            self._asked = None
        entry = self._subscriptions.by_contract.get(request.contract)
        if entry is None or entry.metadata is None or entry.mismatch:
            yield Bars(request, failure=causes.UNKNOWN_SYMBOL(symbol=request.contract))
            return
        scale = values.exact(entry.metadata.scale)
        self._asked = _Asked(self._subscriptions.next_id(), request, entry.listing, scale)
        since = self._clock.milliseconds(request.since)
        parameters = {"contract_id": entry.metadata.contract_id, "since": since, **_UNITS[request.minutes]}
        out.bar_requests.add(request_id=self._asked.id, parameters=parameters)

    def take(self, report: Message) -> list[Bars | Settlements]:
        asked = self._asked
        if asked is None or asked.id != report.request_id:
            return []
        asked.bars |= {bar.time: bar for bar in report.bars}
        has_failed = (
            report.code >= FIRST_FAILURE or report.code == _INVALIDATED or len(asked.bars) > MOST_BARS
        )
        if not (has_failed or values.is_complete(report)):
            return []
        self._asked, symbol = None, asked.listing.symbol
        if report.code == _NOT_ENTITLED:
            return [Bars(asked.request, failure=causes.NO_HISTORY(symbol=symbol))]
        if has_failed:
            said = values.said(report.code, report.details.text)
            return [Bars(asked.request, failure=causes.REFUSED(symbol=symbol, said=said))]
        try:
            return self._read(asked, truncated=report.truncated)
        except (ValueError, ArithmeticError) as error:
            return [Bars(asked.request, failure=causes.GARBLED(error=values.printable(error)))]

    def _read(self, asked: _Asked, *, truncated: bool) -> list[Bars | Settlements]:
        contract, minutes = asked.request.contract, asked.request.minutes
        latest = self._clock.now() + timedelta(days=7 if minutes == DAY else 0, minutes=1)
        candles: list[tuple[Slot, Candle]] = []
        settlements: dict[date, Decimal] = {}
        for _, bar in sorted(asked.bars.items()):
            start = start_of(self._clock.time(bar.time), minutes)
            if minutes == DAY:
                day = self._trade_date(bar, asked.listing)
                start = datetime.combine(day, time(), VIETNAM)
                if bar.HasField("settlement"):
                    settlements[day] = asked.listing.price(bar.settlement, asked.scale)
            # These bars replace ours, so one from outside the range must not widen it.
            if asked.request.since <= start <= latest and (candle := _candle(bar, asked)):
                candles.append((Slot(contract, minutes, start), candle))
        found = [(slot.start, candle) for slot, candle in gather(candles).items()]
        whole = (
            found[1:] if truncated and minutes == HOUR else found
        )  # The first may lack its early quarters.
        bars = Bars(asked.request, dict(whole))
        return [Settlements(contract, settlements), bars] if settlements else [bars]

    def _trade_date(self, bar: Message, listing: Listing) -> date:
        if bar.HasField("trade_date"):
            return self._clock.date(bar.trade_date)
        return listing.contract.product.hours.session(self._clock.time(bar.time)).trade_date


def _candle(bar: Message, asked: _Asked) -> Candle | None:
    """None for a span in which nothing traded."""
    scaled = [optional(bar, name) for name in ("open", "high", "low", "close")]
    if None in scaled:
        return None
    open_, high, low, close = (asked.listing.price(each, asked.scale) for each in scaled)
    candle = Candle(open_, high, low, close, values.lots(bar.volume))
    if max(map(abs, (open_, high, low, close))) >= TOO_LARGE or candle.volume >= TOO_LARGE:
        raise ValueError("a bar with an impossible price or volume")
    return candle
