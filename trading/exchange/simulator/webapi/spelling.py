"""Times, prices and volumes as the WebAPI writes them."""

from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

from trading.exchange.simulator.webapi.state import Instrument


class BaseTime:
    def __init__(self, now: datetime) -> None:
        self._base = now.astimezone(UTC).replace(microsecond=0)
        self.text = self._base.replace(tzinfo=None).isoformat()

    def offset(self, moment: date | datetime) -> int:
        at = moment if isinstance(moment, datetime) else datetime.combine(moment, time(), UTC)
        return (at - self._base) // timedelta(milliseconds=1)

    def moment(self, offset: int) -> datetime:
        return self._base + timedelta(milliseconds=offset)


def scaled(price: Decimal, instrument: Instrument) -> int:
    return round(price / instrument.scale)


def volume(lots: int) -> dict[str, int]:
    """A decimal need not be normalised, and zero is one with no parts."""
    return {"significand": lots * 10, "exponent": -1} if lots else {}
