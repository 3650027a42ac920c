"""Columns of breaks."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from portal.office.ui import cells
from portal.office.ui.columns import own_page
from portal.office.ui.tables import Column, buttons, fields
from trading.orders.models import Break


def _resolve(row: Break) -> str:
    return "" if row.resolved_by_id else cells.button(_("Resolve"), reverse("admin:resolve", args=[row.id]))


BREAK = [
    own_page(_("break"), cells.prose),
    *fields(Break, "order", "time"),
    Column(
        _("status"),
        lambda row: (
            cells.badge(_("Resolved"), "good") if row.resolved_by_id else cells.badge(_("Unresolved"), "bad")
        ),
    ),
    buttons("orders.change_break", _resolve),
]
