"""What differs between counterparties."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Profile:
    symbol_prefix: str = ""
    lists_days_fills: bool = False
    """Missed fills come from a request for the day's fills (UAN), and not with an order's status."""
    logon_spacing_seconds: float = 0.5

    def symbol(self, contract: str) -> str:
        return self.symbol_prefix + contract

    def contract(self, symbol: str) -> str:
        return symbol.removeprefix(self.symbol_prefix)


PLAIN = Profile()
# CQG takes 20 logons in five minutes.
CQG = Profile(symbol_prefix="F.US.", lists_days_fills=True, logon_spacing_seconds=16)
PROFILES = {"plain": PLAIN, "cqg": CQG}

PRICES_SUFFIX = "_MD"
"""The market data session's sender id is the order session's, with this after it."""
