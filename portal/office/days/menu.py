"""This subject's sidebar items and dashboard queues."""

from django.utils.translation import gettext_lazy as _

from portal.office.days.columns import DAY_CLOSE
from portal.office.ui import navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue
from trading.markets.models import SettlementPrice
from trading.settlement.models import DayClose, Reconciliation, Statement

SIDEBAR = [
    Item(navigation.END_OF_DAY, 10, DayClose, "event_available"),
    Item(navigation.END_OF_DAY, 20, SettlementPrice, "sell"),
    Item(navigation.END_OF_DAY, 30, Statement, "receipt_long"),
    Item(navigation.END_OF_DAY, 40, Reconciliation, "rule"),
]

QUEUES = [
    Queue(
        _("Day closes waiting for prices"),
        DayClose.objects.filter(finished_at=None).exclude(missing_prices=[]),
        {"done": "no"},
        DAY_CLOSE,
        "bad",
        position=130,
    ),
]
