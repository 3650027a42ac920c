"""What the price check holds back, and why."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum


class Kind(StrEnum):
    MARKET = "market"
    """The last trade with its bid and ask."""
    SETTLEMENT = "settlement"
    BAND = "band"
    REVISION = "revision"
    """A plausible settlement price that may not replace the recorded one."""


class Doubt(StrEnum):
    BAND = "band"
    JUMP = "jump"
    UNIT = "unit"
    BOOK = "book"
    DATE = "date"
    ENTERED = "entered"
    CLOSED = "closed"


@dataclass(frozen=True, slots=True, kw_only=True)
class Hold:
    kind: Kind
    doubt: Doubt
    price: Decimal
    run: tuple[Decimal, ...] = ()
    """The latest different prices at the new level, oldest first. A repeat adds none."""
    run_from: Decimal | None = None
    """The price with which the run began."""
    run_since: datetime | None = None
