"""Columns of quote orders."""

from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from portal.office.ui import cells
from portal.office.ui.tables import buttons, fields
from trading.risk.models import QuoteOrder


def _quote(row: QuoteOrder) -> str:
    if row.status != QuoteOrder.Status.REQUESTED:
        return ""
    fill = cells.button(_("Record the price"), reverse("admin:fill_quote", args=[row.id]), "primary")
    decline = cells.button(_("Decline"), reverse("admin:decline_quote", args=[row.id]))
    return format_html("{}{}", fill, "" if row.forced_close_id else decline)


QUOTE_ORDER = [
    *fields(QuoteOrder, "contract", "quantity", "status", "forced_close", "time"),
    buttons("risk.change_quoteorder", _quote),
]
