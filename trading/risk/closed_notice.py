"""The notice that follows a forced close: its trades, their prices, the loss, and what is left."""

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.money import spell
from accounts.notices import kinds
from accounts.notices.services import notify
from trading.markets.selectors import rulebook
from trading.orders.models import Fill, Order
from trading.orders.terms import Side
from trading.orders.valuation.mark_to_market import Valuation
from trading.positions.margin import convert
from trading.risk.models import ForcedClose


def send(valuation: Valuation, close: ForcedClose, filled: list[Order]) -> None:
    fills, day = list(Fill.objects.filter(order__in=filled)), book_date(clock.now())
    rates = {fill.currency: rulebook().rate(fill.currency, day).conversion for fill in fills}
    told = {
        "trades": ", ".join(f"{o.contract} {Side(o.side).sign * o.net_filled_quantity:+}" for o in filled),
        "prices": "; ".join(
            f"{o.contract} {spell(round(o.filled_value / o.net_filled_quantity, 6))}" for o in filled
        ),
        "pnl": str(convert([(fill.currency, fill.realized_pnl) for fill in fills], rates)),
        "fees": str(sum(fill.fee + fill.tax for fill in fills)),
    }
    if valuation.positions:
        told["left"] = ", ".join(f"{each.contract} {each.quantity:+}" for each in valuation.positions)
    else:
        told["balance"] = str(valuation.figures.balance)
    if close.ground in ForcedClose.FOR_MARGIN:
        notify(valuation.account, kinds.CLOSED_FOR_MARGIN, **told)
    elif close.ground == ForcedClose.Ground.EXPIRY:
        notify(valuation.account, kinds.CLOSED_FOR_EXPIRY, **told)
    else:
        notify(valuation.account, kinds.CLOSED_BY_ORDER, **told, reason=close.reason)
