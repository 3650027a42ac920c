"""What we know of prices apart from the feed. Each thing is read when it is first asked for, and once."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property

from django.db.models import Exists, OuterRef

from trading.markets import contracts, prices
from trading.markets.checks.holds import Kind
from trading.markets.contracts import Contract
from trading.markets.models import HeldPrice, SettlementPrice
from trading.markets.products import Product
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook
from trading.orders.models import Fill, Instruction

FILLS_COUNT_FOR, NEWEST_FILLS = timedelta(seconds=30), 1000
ACCEPTANCE_COUNTS_FOR = timedelta(seconds=10)
"""Long enough for every process to have seen the accepted price."""
NEAREST_MONTHS = 6


class StoredEvidence:
    def __init__(self, rules: Rulebook, now: datetime) -> None:
        self._rules, self._now = rules, now
        self._months: dict[Product, dict[str, Quote]] = {}

    def fills(self, code: str) -> Sequence[Decimal]:
        return self._fills.get(code, ())

    def accepted(self, code: str, kind: Kind) -> Sequence[Decimal]:
        return [row.price for row in self._accepted if (row.contract, row.kind) == (code, kind)]

    def other_months(self, contract: Contract) -> Sequence[Quote]:
        if (product := contract.product) not in self._months:
            nearest = self._rules.listed(product, self._now)[:NEAREST_MONTHS]
            self._months[product] = prices.latest(each.code for each in nearest)
        others = self._months[product].values()
        return [each for each in others if each.contract != contract.code and not each.held]

    def last_settlement(self, code: str) -> Decimal | None:
        recorded = SettlementPrice.objects.filter(contract=code).order_by("trade_date")
        return recorded.values_list("price", flat=True).last()

    def day_before(self, contract: Contract) -> Quote | None:
        """The quote that a new LME 3-month contract goes on from."""
        product = contract.product
        day = self._rules.previous_trade_date(product, self._rules.trade_date(product, self._now))
        code = contracts.three_month(product, day).code
        return prices.latest([code]).get(code)

    @cached_property
    def _fills(self) -> dict[str, list[Decimal]]:
        """Not reversals, nor trades that staff booked: those were not made at today's market."""
        fills = Fill.objects.filter(
            Exists(Instruction.objects.filter(order=OuterRef("order"))),
            id__in=Fill.objects.order_by("-id").values("id")[:NEWEST_FILLS],
            time__gte=self._now - FILLS_COUNT_FOR,
            reverses=None,
            replaces=None,
            reversal=None,
        )
        found = defaultdict(list)
        for code, price in fills.values_list("contract", "price").distinct():
            found[code].append(price)
        return found

    @cached_property
    def _accepted(self) -> list[HeldPrice]:
        since = self._now - ACCEPTANCE_COUNTS_FOR
        return list(HeldPrice.objects.filter(status=HeldPrice.Status.ACCEPTED, ended_at__gte=since))
