"""Recording a feed's settlement prices. A revision counts until the day closes."""

from datetime import date
from decimal import Decimal

from accounts.core.db.advisory_locks import run_unless_locked
from trading.exchange.checking import alarms
from trading.markets import prices
from trading.markets.checks.holds import Doubt
from trading.markets.models import SettlementPrice
from trading.settlement.day_close import prices_in_use
from trading.settlement.models import DayClose


def record(*, contract: str, trade_date: date, price: Decimal) -> Decimal:
    """Returns the price that stands. One that may not replace it is shown to staff."""
    recorded = SettlementPrice.objects.filter(contract=contract, trade_date=trade_date)
    if (row := recorded.first()) is None:
        prices.record_settlements(trade_date=trade_date, prices={contract: price})
        return price
    if row.price == round(price, 8):
        return price

    closed = DayClose.objects.filter(trade_date__gte=trade_date).exclude(finished_at=None)

    def revise() -> None:
        if not closed.exists() and contract not in prices_in_use(trade_date):
            recorded.filter(entered=False).update(price=price)

    run_unless_locked("day close", revise)  # A close that is running has read the old price.
    row.refresh_from_db()
    if row.price == round(price, 8):
        return price
    doubt = Doubt.ENTERED if row.entered and not closed.exists() else Doubt.CLOSED
    alarms.show_revision(contract=contract, trade_date=trade_date, price=price, in_use=row.price, doubt=doubt)
    return row.price
