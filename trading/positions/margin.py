"""The margin arithmetic. Amounts are summed exactly per currency, converted, and rounded once."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from accounts.core.money import to_dong
from trading.markets.figures import Spread
from trading.positions.fifo import Lots
from trading.positions.spreads import Leg, credits


class Level(StrEnum):
    """An account's margin level, from best to worst."""

    OK = "ok"
    CALL = "call"
    CANCEL = "cancel"
    LIQUIDATE = "liquidate"

    def below(self) -> "list[Level]":
        return _LEVELS[_LEVELS.index(self) + 1 :]


_LEVELS = list(Level)
_ZERO = Decimal(0)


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
    product: str = ""
    factor: Decimal | None = None
    """The product's own margin factor, if it has one."""
    delivery_lots: int = 0
    """Lots that now hold delivery margin (Art. 35.5.4), which is `delivery_percent` of the usual margin."""
    delivery_percent: Decimal = Decimal(100)
    open_lots: Sequence[Lots] = ()
    """Oldest first. Only `selectors.with_open_lots` fills it in."""

    @property
    def unrealized(self) -> Decimal:
        return self.unrealized_at(self.mark)

    def unrealized_at(self, mark: Decimal | None) -> Decimal:
        return Decimal(0) if mark is None else (mark * self.lots - self.cost) * self.point_value

    @property
    def provisional_lots(self) -> int:
        return max(abs(self.lots + self.working_buys), abs(self.lots - self.working_sells))

    @property
    def sure_lots(self) -> int:
        """The lots that remain even if every working order against them fills."""
        return (
            max(0, self.lots - self.working_sells) if self.lots > 0 else min(0, self.lots + self.working_buys)
        )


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
    spreads: Sequence[Spread] = ()
    locked_pnl: Sequence[tuple[str, Decimal]] = ()
    """By currency, the profit on LME contracts whose prompt date is still ahead (Art. 35.5.5)."""
    cash_percent: Decimal = _ZERO
    """The share of required margin that the balance alone must cover (Art. 35.5.3)."""

    def margin_per_lot(self, holding: Holding) -> Decimal:
        return holding.initial_margin * (holding.factor or self.factor)


class Figures(NamedTuple):
    balance: int
    unrealized_pnl: int
    required_margin: int
    provisional_margin: int
    working_fees: int
    pending_withdrawals: int
    locked_profit: int
    ladder: Mapping[Level, Decimal]
    cash_percent: Decimal = _ZERO

    @property
    def equity(self) -> int:
        return self.balance + self.unrealized_pnl

    @property
    def available(self) -> int:
        return self.equity - self.provisional_margin - self.working_fees - self.pending_withdrawals

    @property
    def spare_cash(self) -> int:
        """Cash that could be withdrawn beyond the held withdrawals.

        Negative if even those are not covered.
        """
        kept = self.locked_profit
        if self.cash_percent:
            kept = max(kept, self.least_cash(self.provisional_margin) + self.working_fees)
        return min(self.available, self.balance - self.pending_withdrawals - kept)

    @property
    def withdrawable(self) -> int:
        return max(0, self.spare_cash)

    @property
    def margin_ratio(self) -> Decimal | None:
        return ratio(self.equity, self.required_margin)

    @property
    def margin_level(self) -> Level:
        if not self.required_margin or self.equity >= self.floor(Level.CALL):
            return Level.CALL if self.cash_shortfall else Level.OK
        return next(level for level in _LEVELS[::-1] if self.equity < self.floor(level))

    @property
    def shortfall(self) -> int:
        """What must be deposited to meet a call or, with no positions, to pay a deficit."""
        return max(self.cash_shortfall, self.floor(Level.CALL) - self.equity)

    @property
    def cash_shortfall(self) -> int:
        """What the balance lacks of the member's cash ratio."""
        if not (self.cash_percent and self.required_margin):
            return 0
        return max(0, self.least_cash(self.required_margin) - self.balance)

    def least_cash(self, margin: int) -> int:
        return math.ceil(margin * self.cash_percent / 100)

    def floor(self, level: Level) -> int:
        """The least equity that keeps the account above this level."""
        return self.equity_at(self.ladder[level])

    def equity_at(self, percent: Decimal) -> int:
        return math.ceil(self.required_margin * percent / 100)


def figures(book: Book) -> Figures:
    held = book.holdings.values()
    required = provisional = _margin(book, [abs(h.lots) for h in held], [h.lots for h in held])
    if any(h.working_buys or h.working_sells for h in held):
        provisional = _margin(book, [h.provisional_lots for h in held], [h.sure_lots for h in held])
    return Figures(
        balance=book.cash + convert(book.unposted_pnl.items(), book.rates) - book.unposted_fees,
        unrealized_pnl=convert(((h.currency, h.unrealized) for h in held), book.rates),
        required_margin=required,
        provisional_margin=provisional,
        working_fees=book.working_fees,
        pending_withdrawals=book.pending_withdrawals,
        locked_profit=convert(book.locked_pnl, book.rates),
        ladder=book.ladder,
        cash_percent=book.cash_percent,
    )


def ratio(equity: int, required_margin: int) -> Decimal | None:
    """In percent, rounded down to two places (Art. 3). For showing only: levels compare exactly."""
    return Decimal(equity * 10_000 // required_margin).scaleb(-2) if required_margin else None


def average_price(cost: Decimal, lots: int) -> Decimal:
    return round(cost / lots, 8)


def level_price(book: Book, standing: Figures, contract: str, level: Level, tick: Decimal) -> Decimal | None:
    """The nearest price of this contract at which the account is at the level, if no other price moves."""
    holding = book.holdings[contract]
    if holding.mark is None or not holding.lots:
        return None
    return price_at_loss(holding, holding.mark, book.rates, standing.equity - standing.floor(level), tick)


def price_at_loss(
    holding: Holding, mark: Decimal, rates: Mapping[str, Decimal], vnd: int, tick: Decimal
) -> Decimal:
    """The nearest price at which the position has lost more than this since `mark`."""
    ticks = (mark - vnd / (holding.lots * holding.point_value * rates[holding.currency])) / tick
    return (math.ceil(ticks) - 1 if holding.lots > 0 else math.floor(ticks) + 1) * tick


def convert(amounts: Iterable[tuple[str, Decimal]], rates: Mapping[str, Decimal]) -> int:
    total = _ZERO
    for currency, amount in amounts:
        total += amount * rates[currency]
    return to_dong(total)


def _margin(book: Book, charged: Sequence[int], pairable: Sequence[int]) -> int:
    amounts, legs = [], []
    for holding, lots, signed in zip(book.holdings.values(), charged, pairable, strict=True):
        per_lot, delivering = book.margin_per_lot(holding), min(holding.delivery_lots, lots)
        more = delivering * (holding.delivery_percent - 100) / 100 if delivering else 0
        amounts.append((holding.currency, (lots + more) * per_lot))
        if book.spreads and abs(signed) > delivering:
            legs.append(Leg(holding.product, signed > 0, abs(signed) - delivering, holding.currency, per_lot))
    if legs:
        amounts += [(currency, -amount) for currency, amount in credits(legs, book.spreads)]
    return convert(amounts, book.rates)
