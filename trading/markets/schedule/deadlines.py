"""By when a position must be closed, or registered for delivery (Art. 14, 36.10, 40.1.1)."""

from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from accounts.core.days import VIETNAM
from trading.markets.contracts import Contract
from trading.markets.schedule.calendars import DAY, WEEKDAYS

REGISTRATION_DAYS = 5
BEFORE_THE_BELL = timedelta(minutes=15)
"""A close-out starts at least this long before its session ends, so that it can finish."""


class Deadlines(NamedTuple):
    """The deadlines of a long or a short position in one contract."""

    mxv: datetime
    close_out: datetime
    """MXV's deadline or, if the market is shut then, near the end of the last session before it."""
    registration: datetime | None
    """None for goods that cannot be delivered."""


def registration_date(contract: Contract) -> date:
    by_rule = contract.product.dates.calendar.back(contract.first_notice, REGISTRATION_DAYS)
    return contract.product.published.get(contract.code, {}).get("registration", by_rule)


@lru_cache(maxsize=8192)
def deadlines(contract: Contract, *, long: bool, strict: bool) -> Deadlines:
    """`strict` follows the letter of the trading rules, where MXV's notices allow longer."""
    product, expiry = contract.product, contract.product.expiry
    if long:
        day = WEEKDAYS.back(contract.first_notice, expiry.long_weekdays)
    else:
        day = WEEKDAYS.back(contract.last_trading, expiry.short_weekdays)
    if strict and not contract.prompt:
        day = min(
            day,
            WEEKDAYS.back(contract.first_notice if expiry.is_deliverable else registration_date(contract)),
        )
    day = product.published.get(contract.code, {}).get("long" if long else "short", day)
    mxv = datetime.combine(day, expiry.time, VIETNAM)
    session = next(
        each
        for each in product.hours.opened_before(mxv)
        if each.trade_date <= contract.last_trading and not contract.is_cut_off(each.opens)
    )
    closes = min(session.closes, contract.cut_off or session.closes).astimezone(UTC)
    close_out = min(mxv, max(session.opens, closes - BEFORE_THE_BELL))
    last_moment = datetime.combine(registration_date(contract) + DAY, datetime.min.time(), VIETNAM)
    registration = min(last_moment - timedelta(seconds=1), close_out) if expiry.is_deliverable else None
    return Deadlines(mxv, close_out, registration)
