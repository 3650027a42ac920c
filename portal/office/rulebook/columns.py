"""Columns of MXV's measures."""

from django.utils.translation import gettext_lazy as _

from portal.office.ui import cells
from portal.office.ui.tables import Column, fields
from trading.markets.models import Measure

MEASURE = [
    Column(_("product"), lambda row: row.product or _("The whole market")),
    Column(_("status"), lambda row: cells.status(row.mode, row.get_mode_display())),
    *fields(Measure, "cancelled_orders", "time", "by"),
    Column(_("reason"), lambda row: cells.prose(row.reason)),
]
