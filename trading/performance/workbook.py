"""An account's performance as a workbook, in the reader's language."""

from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from accounts.core.sheets import writing
from trading.orders import labels
from trading.performance.selectors import Earned, Performance


def xlsx(found: Performance) -> bytes:
    money = [f"{_('realised P&L')} (VND)", f"{_('fees and taxes')} (VND)", f"{_('After fees')} (VND)"]
    days: list[list[Any]] = [
        [_("trade date"), *money, f"{_('unrealised P&L')} (VND)", f"{_('With open positions')} (VND)"],
        *([day.trade_date, *_figures(day), day.unrealized_pnl, day.total_pnl] for day in found.days),
        [_("Total"), *_figures(found), None, found.total_pnl],
    ]
    products: list[list[Any]] = [
        [_("product"), *money],
        *([each.product, *_figures(each)] for each in found.products),
        [_("Total"), *_figures(found)],
    ]
    when = [_("trade date"), _("Opening time"), _("Closing time")]
    what = [_("contract"), _("side"), _("lots"), _("Opening price"), _("Closing price")]
    trades: list[list[Any]] = [
        [*when, *what, _("realised P&L"), _("currency"), _("Exchange rate"), *money],
        *(
            [
                *(t.trade_date, t.opened_at, t.closed_at, t.contract, dict(labels.SIDES)[t.side], t.quantity),
                *(t.open_price, t.close_price, t.pnl_in_currency, t.currency, t.rate),
                *(t.realized_pnl, t.fees, t.net_pnl),
            ]
            for t in found.trades
        ),
    ]
    sheets = {
        _("By day"): days,
        _("By product"): products,
        _("Closed trades"): trades,
    }
    return writing.write({name: [[*map(capfirst, heads)], *rows] for name, (heads, *rows) in sheets.items()})


def _figures(earned: Earned) -> list[int]:
    return [earned.realized_pnl, earned.fees, earned.net_pnl]
