from trading.markets.models.figures import (
    BY_TABLE,
    CurrencyRate,
    InitialMargin,
    PriceLimit,
    RiskPolicy,
    TradingFee,
)
from trading.markets.models.prices import LastQuote, SettlementPrice

__all__ = [
    "BY_TABLE",
    "CurrencyRate",
    "InitialMargin",
    "LastQuote",
    "PriceLimit",
    "RiskPolicy",
    "SettlementPrice",
    "TradingFee",
]
