"""One series across a product's months, which ends in the contract that the customer is looking at.

The series keeps that contract's place in line: if it is the second month today, each earlier bar is that of
the second month of its day. Months move up over the weekend before longs in the first must be closed.
"""

from datetime import datetime

from django.db.models import Min

from accounts.core import clock
from trading.charts.bars import Earlier
from trading.charts.candles import DAY, WEEK, start_of
from trading.charts.models import Bar
from trading.markets.contracts import MONTH_LETTERS, Contract
from trading.markets.selectors import rulebook

YEARS = 10


def earlier_months(contract: Contract) -> list[Earlier]:
    """Oldest first. Where a month was not recorded, the next one's bars stand in."""
    rules, now, codes = rulebook(), clock.now(), _codes_before(contract)

    def rolls(code: str) -> datetime:
        return start_of(rules.deadlines(rules.contract(code), now, long=True).mxv, WEEK)

    place = next((ahead for ahead, code in enumerate(reversed(codes)) if rolls(code) <= now), len(codes))
    days = Bar.objects.filter(symbol__in=codes, minutes=DAY)
    firsts = dict(days.values_list("symbol").annotate(Min("start")))
    fronts = zip(codes[place:], codes, strict=False)
    months = (Earlier(code, rolls(front)) for code, front in fronts if code in firsts)
    return [month for month in months if firsts[month.symbol] < month.until]


def _codes_before(contract: Contract) -> list[str]:
    """Oldest first. An LME metal has none, as its 3-month price is one series already."""
    product = contract.product
    letters = "" if contract.prompt else "".join(letters for letters, _ in product.months)
    return [
        f"{product.code}{letter}{year % 100:02d}"
        for year in range(max(2000, contract.year - YEARS), contract.year + 1)
        for month, letter in enumerate(MONTH_LETTERS, 1)
        if letter in letters and (year, month) < (contract.year, contract.month)
    ]
