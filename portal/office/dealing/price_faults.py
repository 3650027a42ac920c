"""On the first page: each contract that has no live price from CQG, and why."""

from collections import defaultdict
from operator import itemgetter

from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from portal.office.ui import cells
from portal.office.ui.tables import Column, Table
from trading.exchange.on_demand import faults
from trading.exchange.on_demand.link import PriceFault
from trading.markets.selectors import rulebook


def context() -> dict[str, object]:
    found = faults.current()
    rows = _rows(found)
    columns = [Column(_("contracts"), itemgetter(0)), Column(_("reason"), itemgetter(1))]
    return {
        "prices_down": next((fault.cause.detail for fault in found if fault.contract is None), ""),
        "price_faults": Table(_("Contracts with no live price"), columns, rows) if rows else None,
    }


def _rows(found: list[PriceFault]) -> list[tuple[str, str]]:
    """A product's months with one cause share a row, which gives the reason of the most needed."""
    rules, alike = rulebook(), defaultdict[tuple[str, str], list[PriceFault]](list)
    for fault in found:
        if fault.contract:
            product = rules.resolve(fault.contract, clock.now()).product
            alike[product.code, fault.cause.code].append(fault)
    return [
        (cells.prose(", ".join(str(each.contract) for each in group)), cells.prose(group[0].cause.detail))
        for group in alike.values()
    ]
