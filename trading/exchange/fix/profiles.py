"""What differs between counterparties."""

from dataclasses import dataclass
from decimal import Decimal

from trading.exchange.symbols import Dialect, Symbols


@dataclass(frozen=True, kw_only=True)
class Profile:
    version: str = "4.2"
    symbols: Symbols | None = None
    """Without them, a contract's symbol is its code after `symbol_prefix`, and prices are as ours."""
    symbol_prefix: str = ""
    lists_days_fills: bool = False
    """CQG's dialect: it takes only documented tags, and lists the day's orders and fills on request."""
    logon_spacing_seconds: float = 0.5
    heartbeat_seconds: int = 10

    def symbol(self, contract: str) -> str:
        return self.symbols.symbol(contract) if self.symbols else self.symbol_prefix + contract

    def contract(self, symbol: str) -> str:
        return self.symbols.contract(symbol) if self.symbols else symbol.removeprefix(self.symbol_prefix)

    def their_price(self, contract: str, price: Decimal) -> Decimal:
        return self.symbols.their_price(contract, price) if self.symbols else price

    def our_price(self, contract: str, price: Decimal) -> Decimal:
        return self.symbols.our_price(contract, price) if self.symbols else price


PLAIN = Profile()
# CQG takes 20 logons in five minutes, and advises a heartbeat of 30 to 60 seconds.
CQG = Profile(
    symbols=Symbols(Dialect.CQG),
    symbol_prefix="F.US.",
    lists_days_fills=True,
    logon_spacing_seconds=16,
    heartbeat_seconds=30,
)
PROFILES = {"plain": PLAIN, "cqg": CQG}

PRICES_SUFFIX = "_MD"
"""The market data session's sender id is the order session's, with this after it."""
