"""The rulebook's tables: dated figures, decisions, measures and prices."""

from django.db.models import Model

from trading.markets.models.base import ConfirmationWaiver, Dated, Decision
from trading.markets.models.conditions import LimitExpansion, Measure
from trading.markets.models.figures import (
    CrossMargin,
    CurrencyRate,
    InitialMargin,
    PriceLimit,
    ProductPolicy,
    RiskPolicy,
    TaxRate,
    TradingFee,
)
from trading.markets.models.overrides import ContractDate, Holiday, LastDayCutOff, Listing, TradingHours
from trading.markets.models.prices import HeldPrice, LastQuote, SettlementPrice
from trading.markets.models.products import ProductSpec

BY_TABLE: dict[str, type[Dated]] = {
    "margins": InitialMargin,
    "rates": CurrencyRate,
    "fees": TradingFee,
    "taxes": TaxRate,
    "limits": PriceLimit,
    "policy": RiskPolicy,
    "product_rules": ProductPolicy,
    "spreads": CrossMargin,
    "hours": TradingHours,
    "cut_offs": LastDayCutOff,
    "holidays": Holiday,
    "dates": ContractDate,
    "listings": Listing,
}
"""The tables that a decision can add rows to, by name."""
ALL_TABLES: dict[str, type[Model]] = {
    **BY_TABLE,
    "measures": Measure,
    "expansions": LimitExpansion,
    "waivers": ConfirmationWaiver,
}

__all__ = [
    "ALL_TABLES",
    "BY_TABLE",
    "ConfirmationWaiver",
    "ContractDate",
    "CrossMargin",
    "CurrencyRate",
    "Dated",
    "Decision",
    "HeldPrice",
    "Holiday",
    "InitialMargin",
    "LastDayCutOff",
    "LastQuote",
    "LimitExpansion",
    "Listing",
    "Measure",
    "PriceLimit",
    "ProductPolicy",
    "ProductSpec",
    "RiskPolicy",
    "SettlementPrice",
    "TaxRate",
    "TradingFee",
    "TradingHours",
]
