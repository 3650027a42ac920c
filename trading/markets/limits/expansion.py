"""CBOT's limits, which widen from one day to the next."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from trading.markets.contracts import Contract
from trading.markets.figures import Limit
from trading.markets.limits.bands import around

RAISE = Decimal("1.5")
DAYS_TO_RAISE = 2


@dataclass(frozen=True, slots=True)
class Expansion:
    """The state of a product group's limit on a trade date. A new decision resets it."""

    raises: int = 0
    """How often the expanded limit has become the initial one."""
    expanded_day: int = 0
    """Which day in a row this is under the expanded limit; 0 under the initial one."""

    def initial(self, limit: Limit) -> Decimal:
        return self._step(limit, self.raises)

    def in_force(self, limit: Limit) -> Decimal:
        return self._step(limit, self.raises + bool(self.expanded_day))

    def next(self, *, reached: bool) -> "Expansion":
        """The next day's state, given whether any month of the group moved by its initial limit today."""
        if self.expanded_day == DAYS_TO_RAISE:
            return Expansion(self.raises + 1)
        return Expansion(self.raises, self.expanded_day + 1 if reached else 0)

    @staticmethod
    def _step(limit: Limit, number: int) -> Decimal:
        return (limit.second or limit.size) * RAISE ** (number - 1) if number else limit.size


def reaches(contract: Contract, day: date, previous: Decimal, settlement: Decimal, initial: Decimal) -> bool:
    """Whether this settlement counts towards an expansion: only months within a year do."""
    is_near = (contract.year - day.year) * 12 + contract.month - day.month <= 12
    return is_near and around(contract, previous, initial).is_touched(settlement)
