"""What such a source adds to `PriceLink`. In its events a contract goes by `Contract.symbol`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import Protocol, runtime_checkable

from accounts.core.refusals import Refusal
from trading.charts.candles import Candle
from trading.exchange.link import PriceLink


@dataclass(frozen=True)
class PriceFault:
    """The contract has no live price from now on; with no contract, none has. It is told once."""

    contract: str | None
    cause: Refusal
    """One of `causes`. Its `detail` is in plain words, and names the setting to change."""


@dataclass(frozen=True)
class PricesLive:
    """The contract's quotes follow; with no contract, the source is logged on and answers."""

    contract: str | None


@dataclass(frozen=True)
class Settlements:
    """Settlement prices by trade date. They come for a contract with delayed prices too."""

    contract: str
    prices: Mapping[date, Decimal]


@dataclass(frozen=True)
class TradeCorrected:
    """The exchange has inserted or deleted a trade, so bars from this time on may be wrong."""

    contract: str
    time: datetime


@dataclass(frozen=True)
class BarRequest:
    contract: str
    minutes: int
    """The span of a stored bar: a minute, an hour or a day."""
    since: datetime


@dataclass(frozen=True)
class Bars:
    request: BarRequest
    candles: Mapping[datetime, Candle] = field(default_factory=dict)
    """By their start, as `Bar.start` has it."""
    failure: Refusal | None = None


OnDemandEvent = PriceFault | PricesLive | Settlements | TradeCorrected | Bars


@runtime_checkable
class OnDemandLink(PriceLink, Protocol):
    """It subscribes to as many of the wanted contracts as it may. Its events are quotes and those above."""

    @property
    def can_spare_a_logon(self) -> bool:
        """Whether logging off and on again leaves enough of the day's logons for real outages."""

    def ask_for_bars(self, request: BarRequest) -> None:
        """It replaces a request not yet answered. No answer comes if the connection ends."""
