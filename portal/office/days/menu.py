"""This subject's sidebar items and dashboard queues."""

from django.utils.translation import gettext_lazy as _

from portal.office.days.columns import DAY_CLOSE, ENTER_FINAL_PRICE, RESTATEMENT
from portal.office.ui import columns, navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue
from portal.office.ui.tables import fields
from trading.markets.models import SettlementPrice
from trading.risk.models import ForcedClose
from trading.settlement.models import DayClose, FinalPrice, Reconciliation, Restatement, Statement

SIDEBAR = [
    Item(navigation.END_OF_DAY, 10, DayClose, "event_available"),
    Item(navigation.END_OF_DAY, 20, SettlementPrice, "sell"),
    Item(navigation.END_OF_DAY, 30, Statement, "receipt_long"),
    Item(navigation.END_OF_DAY, 40, Reconciliation, "rule"),
    Item(navigation.END_OF_DAY, 50, Restatement, "history"),
    Item(navigation.EXPIRY, 40, FinalPrice, "flag"),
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
    Queue(
        _("Restatements under way"),
        Restatement.objects.filter(finished_at=None),
        {"done": "no"},
        RESTATEMENT,
        "warn",
        position=132,
    ),
    Queue(
        _("Expired positions awaiting a final price"),
        ForcedClose.objects.filter(
            status=ForcedClose.Status.RUNNING,
            ground=ForcedClose.Ground.EXPIRY,
            obstacle=ForcedClose.Obstacle.DELISTED,
        ).select_related("account__customer"),
        {"obstacle__exact": ForcedClose.Obstacle.DELISTED},
        [columns.ACCOUNT, *fields(ForcedClose, "contract", "time"), ENTER_FINAL_PRICE],
        "warn",
        position=134,
    ),
]
