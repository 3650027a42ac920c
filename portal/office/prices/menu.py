"""This subject's sidebar items and dashboard queues."""

from django.utils.translation import gettext_lazy as _

from portal.office.prices.columns import DECISIONS, HELD_PRICE
from portal.office.ui import navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue
from trading.markets.models import HeldPrice

SIDEBAR = [Item(navigation.RISK, 90, HeldPrice, "pan_tool")]

QUEUES = [
    Queue(
        _("Held prices"),
        HeldPrice.objects.filter(status=HeldPrice.Status.HELD),
        {"status__exact": HeldPrice.Status.HELD},
        [*HELD_PRICE, DECISIONS],
        "bad",
        position=5,
    ),
]
