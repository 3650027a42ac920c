"""What one account pays for a lot, on any date."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from accounts.core.money import to_dong
from trading.markets.figures import Editions, Fee
from trading.markets.products import Product
from trading.markets.rulebook import Rulebook

EVERY_PRODUCT = ""


@dataclass(frozen=True, slots=True)
class Rate:
    """It has one of the two."""

    fee: int | None
    discount_percent: Decimal | None

    def applied_to(self, standard: Fee) -> Fee:
        """MXV's part stays the same, so the member bears all of a discount."""
        if self.fee is not None:
            return Fee(self.fee, standard.exchange)
        share = 1 - (self.discount_percent or Decimal(0)) / 100
        return Fee(to_dong(standard.total * share), standard.exchange)


class OnPlan(NamedTuple):
    first_day: date
    last_day: date
    rates: Editions[Rate]
    """By product."""


@dataclass(frozen=True, slots=True)
class Tariff:
    plans: Sequence[OnPlan] = ()

    def fee(self, rules: Rulebook, product: Product, on: date) -> Fee:
        standard = rules.fee(product, on)
        for first_day, last_day, rates in self.plans:
            if first_day <= on <= last_day:
                rate = rates.in_force(on, product.code) or rates.in_force(on, EVERY_PRODUCT)
                return rate.applied_to(standard) if rate else standard
        return standard

    def charges(self, rules: Rulebook, product: Product, on: date, price: Decimal | None) -> int:
        """The fee and the taxes on one lot."""
        return rules.charges(product, on, price, self.fee(rules, product, on).total if self.plans else None)


STANDARD = Tariff()
