"""Tomorrow's CBOT limits, from today's settlement prices."""

from collections import defaultdict
from dataclasses import asdict
from datetime import date

from trading.markets.limits.expansion import reaches
from trading.markets.models import LimitExpansion, SettlementPrice
from trading.markets.products import Product
from trading.markets.rulebook import Rulebook
from trading.markets.selectors import rulebook


def record_expansions(day: date) -> None:
    """Repeating it adds a row only where a price has come or changed since."""
    rules, groups = rulebook(fresh=True), defaultdict[str, list[Product]](list)
    for product in rules.products.values():
        limit = rules.limit(product, day)
        if limit.kind == "expanding" and rules.trades_on(product, day):
            groups[limit.group or product.code].append(product)
    reached = _products_at_their_limit(rules, day)
    for group, (first, *others) in groups.items():
        tomorrow = first.hours.calendar.after(day)
        expansion = rules.expansion(first, day).next(reached=not reached.isdisjoint([first, *others]))
        is_new_decision = rules.limit_since(first, tomorrow) > day
        if expansion != rules.expansion(first, tomorrow) and not is_new_decision:
            LimitExpansion.objects.create(group=group, effective_from=tomorrow, **asdict(expansion))


def _products_at_their_limit(rules: Rulebook, day: date) -> set[Product]:
    before = rules.calendars["US"].back(day)
    rows = SettlementPrice.objects.filter(trade_date__in=(before, day))
    prices = {(code, on): price for code, on, price in rows.values_list("contract", "trade_date", "price")}
    found = set()
    for code in (code for code, on in prices if on == day and (code, before) in prices):
        contract = rules.contract(code)
        initial = rules.expansion(contract.product, day).initial(rules.limit(contract.product, day))
        # The current month has no limit to settle at.
        has_band = rules.band(contract, day, prices[code, before]) is not None
        if has_band and reaches(contract, day, prices[code, before], prices[code, day], initial):
            found.add(contract.product)
    return found
