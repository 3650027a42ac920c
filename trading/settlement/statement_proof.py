"""Proving an account's statements from its fills and its ledger entries.

Equity is worked out without the lots' queue and without the statement before: it is the money that
came and went, less fees and taxes, plus what every trade so far has gained at the settlement price.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from accounts.core.money import spell
from accounts.ledger.models import Entry
from trading.markets.models import SettlementPrice
from trading.markets.selectors import rulebook
from trading.positions.margin import convert
from trading.settlement import realized
from trading.settlement.models import Restatement
from trading.settlement.realized import Traded
from trading.settlement.statements import closed_days

_FROM_FILLS = (Entry.Kind.FEES, Entry.Kind.TAXES, Entry.Kind.REALIZED_PNL)


class Stated(NamedTuple):
    """The columns of a statement that are proved."""

    trade_date: date
    closing_balance: int
    unrealized_pnl: int
    positions: list[dict[str, Any]]


class Moved(NamedTuple):
    """An account's ledger entries of one day and kind."""

    day: date
    kind: str
    amount: int


class Proof:
    """Make it inside the snapshot in which the accounts are read."""

    def __init__(self) -> None:
        self._rules = rulebook(fresh=True)
        closed = closed_days().order_by("trade_date").values_list("trade_date", flat=True)
        self._closed = set(closed)
        self._closed_after = dict(pairwise(closed))
        under_way = Restatement.objects.filter(finished_at=None)
        self._being_restated = set(under_way.values_list("trade_date", flat=True))
        self._price = lru_cache(maxsize=100_000)(self._recorded_price)

    def differences(
        self, statements: Iterable[Stated], posted: Sequence[Traded], ledger: Iterable[Moved]
    ) -> Iterator[str]:
        """Of one account."""
        stated = {each.trade_date: each for each in statements}
        fills, moved, paid = defaultdict[date, list[Traded]](list), Counter[date](), Counter[date]()
        for fill in posted:
            fills[fill.day].append(fill)
        for day, kind, amount in ledger:
            if kind not in _FROM_FILLS:
                moved[day] += amount
            elif kind == Entry.Kind.REALIZED_PNL:
                paid[day] += amount

        cash, holdings, expected = 0, _Holdings(), set(fills)
        for day in sorted({*stated, *fills, *moved}):
            cash += moved[day] + self._payment(fills[day], day, posted, paid[day])
            for fill in fills[day]:
                cash -= fill.fee + fill.tax
                holdings.add(fill, self._rules.contract(fill.contract).product.point_value)
            if holdings.lots and day in self._closed_after:
                expected.add(self._closed_after[day])
            if day in stated:
                yield from self._compare(stated[day], cash, holdings)
        for day in sorted(expected & self._closed - stated.keys()):
            yield f"there is no statement of {day}, though it traded or held a position"

    def _payment(self, due: list[Traded], day: date, posted: Sequence[Traded], paid: int) -> int:
        """Earlier releases paid a closed day's correction at the rates of the day that posted it."""
        plain = realized.payment(due, day, self._rules) if due else 0
        if plain == paid or not realized.corrects_a_closed_day(due):
            return plain
        return realized.payment(due, day, self._rules, [fill for fill in posted if fill.day < day])

    def _compare(self, statement: Stated, cash: int, holdings: "_Holdings") -> Iterator[str]:
        day, rules = statement.trade_date, self._rules
        lots = {each["contract"]: each["quantity"] for each in statement.positions}
        if lots != holdings.lots:
            yield f"the statement of {day} holds {_spell(lots)}, the fills give {_spell(holdings.lots)}"
            return
        prices = {each["contract"]: Decimal(each["settlement_price"]) for each in statement.positions}
        for code, price in prices.items():
            if (recorded := self._price(day, code)) is not None and recorded != price:
                yield f"the statement of {day} has {code} at {spell(price)}, not {spell(recorded)}"
        gains = []
        for code, basis in holdings.basis.items():
            product = rules.contract(code).product
            value = lots[code] * prices[code] * product.point_value if code in lots else 0
            gains.append((product.currency, value - basis))
        equity = cash + convert(
            gains, {currency: rules.rate(currency, day).conversion for currency, _ in gains}
        )
        for what, shown, proved in (
            ("equity", statement.closing_balance + statement.unrealized_pnl, equity),
            ("closing balance", statement.closing_balance, cash),
        ):
            if shown != proved:
                yield f"{what} on the statement of {day} is {shown}, the fills and the ledger give {proved}"
                return

    def _recorded_price(self, day: date, code: str) -> Decimal | None:
        """None where a statement may soundly differ from it, having carried an earlier day's price."""
        contract = self._rules.contract(code)
        has_its_own = self._rules.trades_on(contract.product, day) and day < contract.last_trading
        if not has_its_own or day in self._being_restated:
            return None
        recorded = SettlementPrice.objects.filter(contract=code, trade_date=day)
        return recorded.values_list("price", flat=True).first()


class _Holdings:
    """By contract: the net lots, and what was paid for them plus what has been realised, in its currency."""

    def __init__(self) -> None:
        self.lots: dict[str, int] = {}
        self.basis: dict[str, Decimal] = {}

    def add(self, fill: Traded, point_value: Decimal) -> None:
        code = fill.contract
        if lots := self.lots.pop(code, 0) + fill.lots:
            self.lots[code] = lots
        basis = self.basis.pop(code, 0) + fill.lots * fill.price * point_value + fill.realized_pnl
        if lots or basis:
            self.basis[code] = basis


def _spell(lots: dict[str, int]) -> str:
    return ", ".join(f"{code} {count:+}" for code, count in sorted(lots.items())) or "nothing"
