"""Closed trades: each opening fill paired with a closing one that used its lots, first in, first out."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from django.db.models.functions import Coalesce

from accounts.core.money import to_dong, to_dong_each
from trading.markets.selectors import rulebook
from trading.orders.models import Fill, Order
from trading.settlement import realized
from trading.settlement.realized import Traded


@dataclass(kw_only=True)
class ClosedTrade:
    id: int = 0
    """Its place among the account's closed trades, from 1. A trade's correction can change it."""
    contract: str
    side: str
    """Of the opening fill."""
    quantity: int
    open_price: Decimal
    close_price: Decimal
    opened_at: datetime
    closed_at: datetime
    trade_date: date
    is_posted: bool
    is_forced: bool
    currency: str
    pnl_in_currency: Decimal
    fees: int
    """With taxes, for these lots of both fills."""
    rate: Decimal = Decimal(0)
    realized_pnl: int = 0

    @property
    def net_pnl(self) -> int:
        return self.realized_pnl - self.fees


@dataclass
class _Unpaired:
    fill: Traded
    lots: int

    def take(self, lots: int) -> int:
        """Returns their share of the fee and tax. The shares of one fill add up to the whole."""
        before, self.lots = self._charge_left(), self.lots - lots
        return before - self._charge_left()

    def _charge_left(self) -> int:
        return to_dong(Decimal(self.fill.fee + self.fill.tax) * self.lots / self.fill.quantity)


def of(*, account_id: int) -> list[ClosedTrade]:
    """Oldest first, as the trades now stand: corrections are applied, and cancelled ones left out."""
    fills = Fill.objects.filter(account=account_id).annotate(day=Coalesce("posted_on", "trade_date"))
    rows = fills.values_list(*Traded._fields, "time", "posted_on", "order__origin")
    traded, details = [], {}
    for *columns, time, posted_on, origin in rows:
        traded.append(Traded(*columns))
        details[traded[-1].id] = (time, posted_on is not None, origin in Order.FORCED)
    trades: list[ClosedTrade] = []
    for opening, closing, lots, fees in _pairs(sorted(realized.as_corrected(traded))):
        last = closing if closing.day >= opening.day else opening
        points = (closing.price - opening.price) * (lots if opening.lots > 0 else -lots)
        trades.append(
            ClosedTrade(
                id=len(trades) + 1,
                contract=opening.contract,
                side=opening.side,
                quantity=lots,
                open_price=opening.price,
                close_price=closing.price,
                opened_at=details[opening.id][0],
                closed_at=details[closing.id][0],
                trade_date=last.day,
                is_posted=details[last.id][1],
                is_forced=details[closing.id][2],
                currency=opening.currency,
                pnl_in_currency=points * rulebook().contract(opening.contract).product.point_value,
                fees=fees,
            )
        )
    _convert(trades)
    return trades


def _pairs(fills: Iterable[Traded]) -> Iterator[tuple[Traded, Traded, int, int]]:
    """The opening fill, the closing one, the lots, and their fees."""
    queues = defaultdict[str, deque[_Unpaired]](deque)
    for fill in fills:
        queue, new = queues[fill.contract], _Unpaired(fill, fill.quantity)
        while new.lots and queue and queue[0].fill.side != fill.side:
            lots = min(new.lots, queue[0].lots)
            yield queue[0].fill, fill, lots, queue[0].take(lots) + new.take(lots)
            if not queue[0].lots:
                queue.popleft()
        if new.lots:
            queue.append(new)


def _convert(trades: Iterable[ClosedTrade]) -> None:
    """A day's trades add up to what its close paid. Until then they add up to what the balance counts."""
    days = defaultdict[date | None, list[ClosedTrade]](list)
    for trade in trades:
        days[trade.trade_date if trade.is_posted else None].append(trade)
    for day, own in days.items():
        rates = realized.rates_of(((each.currency, each.pnl_in_currency) for each in own), day, rulebook())
        amounts = to_dong_each(each.pnl_in_currency * rates[each.currency] for each in own)
        for trade, amount in zip(own, amounts, strict=True):
            trade.rate, trade.realized_pnl = rates[trade.currency], amount
