"""A price that staff give, beside the market's."""

from collections.abc import Collection
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from accounts.controls.comparisons import Row, compare
from accounts.core import wording
from trading.markets import contracts, prices
from trading.markets.limits.bands import Band
from trading.markets.models import SettlementPrice
from trading.markets.selectors import rulebook

LARGE_MOVE = Decimal("0.05")
_LOOK_BACK = timedelta(days=30)


class Reference(NamedTuple):
    price: Decimal
    source: str


class MarketPrices:
    """What is known of these contracts' prices on a trade date."""

    def __init__(self, codes: Collection[str], day: date) -> None:
        self._rules, self._day = rulebook(), day
        products = {self._rules.contract(code).product for code in codes}
        months = {*codes, *(each.code for product in products for each in contracts.listed_on(product, day))}
        self._quotes = prices.latest(months)
        earlier = SettlementPrice.objects.filter(
            contract__in=months, trade_date__lt=day, trade_date__gte=day - _LOOK_BACK
        )
        self._previous = {each.contract: each for each in earlier.order_by("trade_date")}

    def reference(self, code: str) -> Reference | None:
        """The contract's own price, or else that of the product's nearest month that has one."""
        if own := self._own(code):
            return own
        contract = self._rules.contract(code)
        listed = contracts.listed_on(contract.product, self._day)
        for other in sorted(listed, key=lambda each: abs(each.last_trading - contract.last_trading)):
            if found := self._own(other.code):
                return Reference(found.price, f"{other.code}: {found.source}")
        return None

    def near(self, code: str) -> Decimal | None:
        found = self.reference(code)
        return found.price if found else None

    def row(self, label: str, code: str, price: Decimal, *, large: Decimal = LARGE_MOVE) -> Row:
        """Marked if it is far from the market, or if there is no market to compare it with."""
        unit = self._rules.contract(code).product.quote_unit
        if found := self.reference(code):
            return compare(label, price, found.price, found.source, unit=unit, large=large)
        return Row(label, price, source=_("No price to compare it with"), unit=unit, is_large=True)

    def band(self, code: str) -> Band | None:
        contract, previous, quote = (
            self._rules.contract(code),
            self._previous.get(code),
            self._quotes.get(code),
        )
        before = self._rules.previous_trade_date(contract.product, self._day)
        if previous and previous.trade_date == before:
            return self._rules.band(contract, self._day, previous.price)
        if quote and quote.settled_on == before and quote.settlement is not None:
            return self._rules.band(contract, self._day, quote.settlement)
        return None

    def _own(self, code: str) -> Reference | None:
        quote, previous = self._quotes.get(code), self._previous.get(code)
        is_later = quote and quote.traded_on and quote.traded_on > self._day
        if quote and quote.mark is not None and not (is_later and previous):
            return Reference(quote.mark, _("Market at %(time)s") % {"time": wording.moment(quote.time)})
        if previous:
            day = wording.day(previous.trade_date)
            return Reference(previous.price, _("Settlement of %(day)s") % {"day": day})
        return None
