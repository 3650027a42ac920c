"""Which products have a margin or a fee that staff should look at."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import ROUND_DOWN, Decimal

from django.utils.translation import gettext as _

from accounts.controls.comparisons import Row
from accounts.core import clock
from accounts.core.days import book_date
from trading.markets import prices
from trading.markets.figures import Fee
from trading.markets.products import Product
from trading.markets.selectors import rulebook

LEAST_PERCENT = 5
OLD = timedelta(days=90)


@dataclass(frozen=True, kw_only=True)
class Review:
    """A product's margin and fee today."""

    product: Product
    is_traded: bool
    margin: Decimal
    fee: Fee
    since: date
    """When the margin was last set or confirmed."""
    is_old: bool
    is_confirmed: bool
    may_open: bool
    percent: Decimal | None
    """The margin's share of the value of the nearest contract that has a price."""

    @property
    def is_low(self) -> bool:
        return _is_low(self.percent)

    @property
    def needs_attention(self) -> bool:
        return self.is_traded and (self.is_old or self.is_low or not self.is_confirmed)


def share(margin: Decimal, product: Product, price: Decimal) -> Decimal | None:
    """In percent, rounded down. A contract at a price of zero has no value to compare with."""
    value = abs(price) * product.point_value
    return (margin * 100 / value).quantize(Decimal("0.01"), ROUND_DOWN) if value else None


def remarks(code: str, percent: Decimal | None) -> list[Row]:
    """A proposal's warning of a low margin. It omits the percentage, which changes with every price."""
    text = _("The margin is under %(least)d%% of the contract's value.") % {"least": LEAST_PERCENT}
    return [Row(code, text, is_large=True, is_remark=True)] if _is_low(percent) else []


def _is_low(percent: Decimal | None) -> bool:
    return percent is not None and percent < LEAST_PERCENT


def marks() -> dict[str, Decimal]:
    """By product, the price of its nearest listed contract that has one."""
    rules, now = rulebook(), clock.now()
    priced = {code: quote.mark for code, quote in prices.all_latest().items() if quote.mark is not None}
    return {
        code: priced[contract.code]
        for code, product in rules.products.items()
        for contract in reversed(rules.listed(product, now))
        if contract.code in priced
    }


def reviews() -> list[Review]:
    rules, day, priced, found = rulebook(), book_date(clock.now()), marks(), []
    for code, product in rules.products.items():
        margin, since = rules.initial_margin(product, day), rules.margin_since(product, day)
        found.append(
            Review(
                product=product,
                is_traded=product.is_traded(day),
                margin=margin,
                fee=rules.fee(product, day),
                since=since,
                is_old=date.min < since < day - OLD,
                is_confirmed=rules.is_confirmed(product, day),
                may_open=rules.may_open(product, day),
                percent=share(margin, product, priced[code]) if code in priced else None,
            )
        )
    return found
