"""Columns of day closes and restatements."""

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from portal.office.ui import cells, columns
from portal.office.ui.tables import Column, buttons, fields
from trading.settlement.models import DayClose, Restatement


def _button(label: object, route: str, style: str = "", **filled_in: object) -> str:
    return cells.button(
        label, f"{reverse(route)}?{urlencode({k: str(v) for k, v in filled_in.items()})}", style
    )


def _prices(close: DayClose) -> str:
    if close.missing_prices:
        return cells.button(_("Enter prices"), reverse("admin:settlements", args=[close.id]), "primary")
    return _button(_("Restate"), "admin:restate", trade_date=close.trade_date) if close.finished_at else ""


def _settled(row: DayClose | Restatement) -> str:
    return f"{wording.number(row.accounts_done)} / {wording.number(row.accounts)}"


DAY_CLOSE = [
    *fields(DayClose, "trade_date", "finished_at"),
    Column(_("accounts settled"), _settled, numeric=True),
    Column(_("missing settlement prices"), lambda row: cells.prose(", ".join(row.missing_prices))),
    buttons("settlement.change_dayclose", _prices),
]
RESTATEMENT = [
    columns.own_day(_("trade date"), "trade_date"),
    Column(_("reason"), lambda row: cells.prose(row.reason), sort="reason"),
    *fields(Restatement, "time"),
    Column(_("accounts restated"), _settled, numeric=True),
    *fields(Restatement, "finished_at"),
]
ENTER_FINAL_PRICE = buttons(
    "settlement.change_dayclose",
    lambda row: _button(_("Enter the final price"), "admin:final_price", "primary", contract=row.contract),
)
CORRECT_FINAL_PRICE = buttons(
    "settlement.change_dayclose",
    lambda row: _button(_("Correct it"), "admin:final_price", contract=row.contract),
)
