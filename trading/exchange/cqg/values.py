"""The WebAPI's times, numbers and texts. One that cannot be right raises ValueError or ArithmeticError."""

import time
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

from trading.exchange.cqg.schema import Message
from trading.exchange.protobuf import optional

_MILLISECOND = timedelta(milliseconds=1)
_FARTHEST_DATE = timedelta(days=3650)
_AHEAD, _BEHIND = timedelta(seconds=0.5), timedelta(seconds=30)


class Clock:
    """The server's clock. Its times are milliseconds from a base that each logon gives anew."""

    def __init__(self, base_time: str, server_time: int) -> None:
        base = datetime.fromisoformat(base_time)
        self._base = base.replace(tzinfo=base.tzinfo or UTC)
        self._set(server_time)

    def now(self) -> datetime:
        return self._read + timedelta(seconds=time.monotonic() - self._read_at)

    def follow(self, server_time: int) -> None:
        """A reading may have been slow to come, so only a large difference puts the clock back."""
        if not -_BEHIND < self.time(server_time) - self.now() < _AHEAD:
            self._set(server_time)

    def time(self, milliseconds: int) -> datetime:
        return self._base + milliseconds * _MILLISECOND

    def date(self, milliseconds: int) -> date:
        moment = self.time(milliseconds)
        if abs(moment - self.now()) > _FARTHEST_DATE:
            raise ValueError(f"the trade date {moment.date()}")
        return moment.date()

    def milliseconds(self, moment: datetime) -> int:
        return (moment - self._base) // _MILLISECOND

    def _set(self, server_time: int) -> None:
        self._read, self._read_at = self.time(server_time), time.monotonic()


def exact(double: float) -> Decimal:
    """The decimal that a positive double stands for. Digits past the 14th are the noise of binary sums."""
    number = Decimal(f"{double:.14g}")
    if not (number.is_finite() and number > 0):
        raise ValueError(f"{double} as a scale or a tick")
    return number


def lots(volume: Message) -> int:
    if volume.significand < 0 or abs(volume.exponent) > 18:
        raise ValueError(f"a volume of {volume.significand}e{volume.exponent}")
    return int(Decimal(volume.significand).scaleb(volume.exponent))


def timestamp(stamp: Message) -> datetime:
    since_epoch = timedelta(seconds=stamp.seconds, microseconds=stamp.nanos // 1000)
    return datetime(1970, 1, 1, tzinfo=UTC) + since_epoch


def is_complete(report: Message) -> bool:
    """A report that does not say is complete."""
    return optional(report, "is_complete") is not False


def printable(text: object) -> str:
    """The server's words, fit for one line of a log or a page."""
    return "".join(each if each.isprintable() else " " for each in str(text)[:200])


def said(code: int, text: object) -> str:
    return f"{code}: {printable(text)}" if text else str(code)
