"""What an account has earned by trading: not deposits, withdrawals, adjustments or monthly charges."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import accumulate

from django.db.models import Count, F, Q, Sum

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db.snapshot import snapshot
from accounts.core.money import to_dong, to_dong_each
from trading.markets.selectors import rulebook
from trading.orders.models import Fill
from trading.performance import closed_trades
from trading.performance.closed_trades import ClosedTrade
from trading.positions.margin import convert, ratio
from trading.risk.selectors import overview
from trading.settlement import realized
from trading.settlement.models import Statement


@dataclass(kw_only=True)
class Earned:
    realized_pnl: int = 0
    fees: int = 0
    """With taxes, on the day of each fill, as a statement has them."""

    @property
    def net_pnl(self) -> int:
        return self.realized_pnl - self.fees


@dataclass(kw_only=True)
class Day(Earned):
    trade_date: date
    is_closed: bool
    unrealized_before: int
    unrealized_pnl: int

    @property
    def total_pnl(self) -> int:
        """With the day's change in what is still open."""
        return self.net_pnl + self.unrealized_pnl - self.unrealized_before


@dataclass(kw_only=True)
class OfProduct(Earned):
    product: str


@dataclass(kw_only=True)
class Performance(Earned):
    days: Sequence[Day]
    products: Sequence[OfProduct]
    trades: Sequence[ClosedTrade]

    @property
    def total_pnl(self) -> int:
        return sum(day.total_pnl for day in self.days)

    @property
    def trade_count(self) -> int:
        return len(self.trades)

    @property
    def wins(self) -> list[int]:
        return [trade.net_pnl for trade in self.trades if trade.net_pnl > 0]

    @property
    def losses(self) -> list[int]:
        return [trade.net_pnl for trade in self.trades if trade.net_pnl < 0]

    @property
    def win_rate(self) -> Decimal | None:
        return ratio(len(self.wins), len(self.trades))

    @property
    def average_win(self) -> int | None:
        return _average(self.wins)

    @property
    def average_loss(self) -> int | None:
        return _average(self.losses)

    @property
    def drawdown(self) -> int:
        """The largest fall of the running total, from one day's end to a later one's."""
        totals = list(accumulate((day.total_pnl for day in self.days), initial=0))
        return max(peak - total for peak, total in zip(accumulate(totals, max), totals, strict=True))


@snapshot()
def today(*, account_id: int) -> Day:
    """Since the account's last day close, at the latest prices."""
    valuation = overview(account_id).valuation
    return Day(
        trade_date=book_date(clock.now()),
        is_closed=False,
        realized_pnl=convert(valuation.book.unposted_pnl.items(), valuation.book.rates),
        fees=valuation.book.unposted_fees,
        unrealized_before=_unrealized_before(account_id, date.max),
        unrealized_pnl=valuation.figures.unrealized_pnl,
    )


@snapshot()
def performance(*, account_id: int, since: date = date.min, until: date = date.max) -> Performance:
    """Closed days are their statements. The day still open is as `today` has it."""
    days, before = [], _unrealized_before(account_id, since)
    issued = Statement.objects.filter(account=account_id, trade_date__range=(since, until))
    for each in issued.order_by("trade_date").defer("positions"):
        days.append(
            Day(
                trade_date=each.trade_date,
                is_closed=True,
                realized_pnl=each.realized_pnl,
                fees=each.fees + each.taxes,
                unrealized_before=before,
                unrealized_pnl=each.unrealized_pnl,
            )
        )
        before = each.unrealized_pnl
    now = today(account_id=account_id)
    has_today = since <= now.trade_date <= until
    if has_today and (now.realized_pnl or now.fees or now.unrealized_pnl or now.unrealized_before):
        days.append(now)
    return Performance(
        realized_pnl=sum(day.realized_pnl for day in days),
        fees=sum(day.fees for day in days),
        days=days,
        products=_by_product(account_id, days),
        trades=trades_closed(account_id=account_id, since=since, until=until),
    )


def trades_closed(*, account_id: int, since: date, until: date) -> list[ClosedTrade]:
    """One that no day close has posted counts today, even if its session belongs to the next trade date."""
    day = book_date(clock.now())
    trades = closed_trades.of(account_id=account_id)
    return [each for each in trades if since <= (each.trade_date if each.is_posted else day) <= until]


def _unrealized_before(account_id: int, day: date) -> int:
    earlier = Statement.objects.filter(account=account_id, trade_date__lt=day).order_by("trade_date")
    return earlier.values_list("unrealized_pnl", flat=True).last() or 0


def _by_product(account_id: int, days: Sequence[Day]) -> list[OfProduct]:
    """Each day's P&L is shared out among its fills' products, so that products and days have one total."""
    paid = {day.trade_date if day.is_closed else None: day.realized_pnl for day in days}
    within = Q(posted_on__in=[day for day in paid if day]) | (Q(posted_on=None) if None in paid else Q())
    sums = (
        Fill.objects.filter(within, account=account_id)
        .values_list("posted_on", "contract", "currency")
        .annotate(pnl=Sum("realized_pnl"), fees=Sum(F("fee") + F("tax")), undone=Count("reverses"))
        .order_by("undone", "contract")
    )
    by_day, found = defaultdict(list), dict[str, OfProduct]()
    for day, contract, currency, pnl, fees, _ in sums if paid else ():
        code = rulebook().contract(contract).product.code
        product = found.setdefault(code, OfProduct(product=code))
        product.fees += fees
        by_day[day].append((product, currency, pnl))
    for day, rows in by_day.items():
        rates = realized.rates_of(((currency, pnl) for _, currency, pnl in rows), day, rulebook())
        amounts = list(to_dong_each(pnl * rates[currency] for _, currency, pnl in rows))
        # A correction of an earlier day was paid at that day's rates. Its product comes last.
        amounts[-1] += paid[day] - sum(amounts)
        for (product, _, _), amount in zip(rows, amounts, strict=True):
            product.realized_pnl += amount
    return sorted(found.values(), key=lambda each: (-each.net_pnl, each.product))


def _average(amounts: Sequence[int]) -> int | None:
    return to_dong(Decimal(sum(amounts)) / len(amounts)) if amounts else None
