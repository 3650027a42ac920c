"""The margin arithmetic. Amounts are summed exactly per currency, converted, and rounded once."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from accounts.core.money import to_dong


class Level(StrEnum):
    """From best to worst."""

    OK = "ok"
    CALL = "call"
    CANCEL = "cancel"
    LIQUIDATE = "liquidate"

    def below(self) -> "list[Level]":
        levels = list(Level)
        return levels[levels.index(self) + 1 :]


@dataclass(frozen=True, slots=True, kw_only=True)
class Holding:
    """An account's position and working orders in one contract."""

    currency: str
    point_value: Decimal
    initial_margin: Decimal
    lots: int = 0
    cost: Decimal = Decimal(0)
    """The sum of open price times signed lots."""
    mark: Decimal | None = None
    working_buys: int = 0
    working_sells: int = 0

    @property
    def unrealized(self) -> Decimal:
        return Decimal(0) if self.mark is None else (self.mark * self.lots - self.cost) * self.point_value

    @property
    def provisional_lots(self) -> int:
        return max(abs(self.lots + self.working_buys), abs(self.lots - self.working_sells))


@dataclass(frozen=True, slots=True, kw_only=True)
class Book:
    """All that an account's figures depend on."""

    cash: int
    holdings: Mapping[str, Holding]
    unposted_pnl: Mapping[str, Decimal]
    unposted_fees: int
    working_fees: int
    pending_withdrawals: int
    factor: Decimal
    rates: Mapping[str, Decimal]
    ladder: Mapping[Level, Decimal]
    """The ratio, in percent, below which each level but `OK` applies."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Figures:
    balance: int
    unrealized_pnl: int
    required_margin: int
    provisional_margin: int
    working_fees: int
    pending_withdrawals: int
    ladder: Mapping[Level, Decimal]

    @property
    def equity(self) -> int:
        return self.balance + self.unrealized_pnl

    @property
    def available(self) -> int:
        return self.equity - self.provisional_margin - self.working_fees - self.pending_withdrawals

    @property
    def spare_cash(self) -> int:
        """What could leave beyond the withdrawals already held; negative if even those cannot."""
        return min(self.available, self.balance - self.pending_withdrawals)

    @property
    def withdrawable(self) -> int:
        return max(0, self.spare_cash)

    @property
    def margin_ratio(self) -> Decimal | None:
        """In percent, rounded down to two places (Art. 3). For showing only: levels compare exactly."""
        if not self.required_margin:
            return None
        return Decimal(self.equity * 10_000 // self.required_margin).scaleb(-2)

    @property
    def margin_level(self) -> Level:
        if not self.required_margin:
            return Level.OK
        return next((level for level in Level.OK.below()[::-1] if self.equity < self.floor(level)), Level.OK)

    @property
    def shortfall(self) -> int:
        """What must be deposited to meet a call or, with no positions, to pay a deficit."""
        return max(0, self.floor(Level.CALL) - self.equity)

    def floor(self, level: Level) -> int:
        """The least equity that keeps the account above this level."""
        return math.ceil(self.required_margin * self.ladder[level] / 100)


def figures(book: Book) -> Figures:
    held = book.holdings.values()

    def margin(lots: Iterable[int]) -> int:
        amounts = ((h.currency, n * h.initial_margin * book.factor) for h, n in zip(held, lots, strict=True))
        return convert(amounts, book.rates)

    return Figures(
        balance=book.cash + convert(book.unposted_pnl.items(), book.rates) - book.unposted_fees,
        unrealized_pnl=convert(((h.currency, h.unrealized) for h in held), book.rates),
        required_margin=margin(abs(h.lots) for h in held),
        provisional_margin=margin(h.provisional_lots for h in held),
        working_fees=book.working_fees,
        pending_withdrawals=book.pending_withdrawals,
        ladder=book.ladder,
    )


def convert(amounts: Iterable[tuple[str, Decimal]], rates: Mapping[str, Decimal]) -> int:
    return to_dong(sum((amount * rates[currency] for currency, amount in amounts), Decimal(0)))
