"""Answering a request for bars: newest first, and in parts."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from trading.exchange.simulator.webapi.schema import Message
from trading.exchange.simulator.webapi.spelling import BaseTime, scaled, volume
from trading.exchange.simulator.webapi.state import Instrument, Print

DAY, HOUR, MINUTE = 6, 7, 8
DONE, NOT_ENTITLED, BAD_PARAMETERS, UNSUPPORTED = 0, 103, 106, 110
BARS_PER_PART = 100
_PRICES = ("open", "high", "low", "close")


def reports(instrument: Instrument, wanted: Message, base: BaseTime) -> Iterator[dict[str, Any]]:
    unit = wanted.bar_unit
    minutes = (wanted.unit_number or 1) * (60 if unit == HOUR else 1)
    if not instrument.has_history:
        yield {"status_code": NOT_ENTITLED}
    elif unit not in (DAY, HOUR, MINUTE):
        yield {"status_code": UNSUPPORTED}
    elif minutes > 24 * 60 or (unit == DAY and wanted.HasField("unit_number")):
        yield {"status_code": BAD_PARAMETERS}
    else:
        first = base.moment(wanted.from_utc_time)
        last = (
            base.moment(wanted.to_utc_time)
            if wanted.HasField("to_utc_time")
            else datetime.max.replace(tzinfo=UTC)
        )
        if unit == DAY:
            bars = _daily(instrument, first.date(), last.date(), base)
        else:
            spans = _spans(instrument, timedelta(minutes=minutes))
            bars = [_bar(each, instrument, base) for each in spans if first <= each.start < last]
        bars.reverse()
        for start in range(0, len(bars), BARS_PER_PART):
            part = bars[start : start + BARS_PER_PART]
            yield {"status_code": DONE, "time_bars": part, "is_report_complete": False}
        yield {"status_code": DONE}


def _spans(instrument: Instrument, span: timedelta) -> list[Print]:
    found: dict[datetime, Print] = {}
    for minute in instrument.minutes:
        start = minute.start - (minute.start - datetime(2000, 1, 1, tzinfo=UTC)) % span
        found[start] = found[start].then(minute) if start in found else minute._replace(start=start)
    return list(found.values())


def _daily(instrument: Instrument, first: date, last: date, base: BaseTime) -> list[dict[str, Any]]:
    bars = []
    for day, values in sorted(instrument.days.items()):
        start = datetime.combine(day, time(), UTC)
        bar: dict[str, Any] = {"bar_utc_time": base.offset(start), "trade_date": base.offset(day)}
        prices = [each for each in (values.open, values.high, values.low, values.last) if each is not None]
        if len(prices) == len(_PRICES):
            open_, high, low, close = prices
            bar = _bar(Print(start, day, open_, high, low, close, values.volume or 0), instrument, base)
        if values.settlement is not None:
            bar["scaled_settlement_price"] = scaled(values.settlement, instrument)
        if first <= day <= last:
            bars.append(bar)
    return bars


def _bar(span: Print, instrument: Instrument, base: BaseTime) -> dict[str, Any]:
    return {
        "bar_utc_time": base.offset(span.start),
        "trade_date": base.offset(span.trade_date),
        "volume": volume(span.volume),
        **{f"scaled_{name}_price": scaled(getattr(span, name), instrument) for name in _PRICES},
    }
