"""What a counterparty calls our contracts, and the units in which it quotes them.

A contract goes by `Contract.symbol` here: its code (ZCEZ25), or an LME metal's rolling code (LDKZ).
"""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from trading.markets.contracts import MONTH_LETTERS

PRICE_FACTORS = tuple(Decimal(10) ** power for power in range(-4, 5))
"""Powers of ten only, so that a price converts exactly in both directions."""
_MONTHLY = re.compile(f"(.+)([{MONTH_LETTERS}][0-9][0-9])")


class Dialect(StrEnum):
    """Orders and prices may come from different counterparties, so each dialect has symbols of its own."""

    PLAIN = "plain"
    CQG = "cqg"


class Naming(NamedTuple):
    product: str
    symbol: str
    """The counterparty's symbol without the month and year: F.US.ZCE."""
    price_factor: Decimal = Decimal(1)
    """Its price is ours times this: 0.01 where we quote cents and it quotes dollars."""


class _Table(NamedTuple):
    by_product: Mapping[str, Naming]
    by_symbol: Mapping[str, str]


class Symbols:
    """Any thread may read it while another calls `use`."""

    def __init__(self, dialect: Dialect = Dialect.PLAIN, namings: Iterable[Naming] = ()) -> None:
        self._monthly_prefix, self._rolling_prefix = (
            ("F.US.", "X.US.") if dialect == Dialect.CQG else ("", "")
        )
        self.use(namings)

    def use(self, namings: Iterable[Naming]) -> None:
        """Entries come oldest first. A product's last counts, and its old symbols are still read."""
        entries = list(namings)
        self._table = _Table(
            {each.product: each for each in entries}, {each.symbol: each.product for each in entries}
        )

    def naming(self, contract: str) -> Naming:
        product, month = _split(contract)
        prefix = self._monthly_prefix if month else self._rolling_prefix
        return self._table.by_product.get(product) or Naming(product, prefix + product)

    def symbol(self, contract: str) -> str:
        return self.naming(contract).symbol + _split(contract)[1]

    def contract(self, symbol: str) -> str:
        """A symbol that is not ours comes back as a code that the rulebook does not know."""
        by_symbol = self._table.by_symbol
        if symbol in by_symbol:
            return by_symbol[symbol]
        root, month = _split(symbol)
        default = root.removeprefix(self._monthly_prefix).removeprefix(self._rolling_prefix)
        return by_symbol.get(root, default) + month

    def their_price(self, contract: str, price: Decimal) -> Decimal:
        return price * self.naming(contract).price_factor

    def our_price(self, contract: str, price: Decimal) -> Decimal:
        return price / self.naming(contract).price_factor


def _split(name: str) -> tuple[str, str]:
    """The root, and the month with its year if there is one."""
    match = _MONTHLY.fullmatch(name)
    return (match[1], match[2]) if match else (name, "")
