"""Columns of day closes."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from portal.office.ui import cells
from portal.office.ui.tables import Column, buttons, fields
from trading.settlement.models import DayClose


def _enter_prices(close: DayClose) -> str:
    url = reverse("admin:settlements", args=[close.id])
    return cells.button(_("Enter prices"), url, "primary") if close.missing_prices else ""


def _settled(close: DayClose) -> str:
    return f"{wording.number(close.accounts_done)} / {wording.number(close.accounts)}"


DAY_CLOSE = [
    *fields(DayClose, "trade_date", "finished_at"),
    Column(_("accounts settled"), _settled, numeric=True),
    Column(_("missing settlement prices"), lambda row: cells.prose(", ".join(row.missing_prices))),
    buttons("settlement.change_dayclose", _enter_prices),
]
