"""This subject's sidebar items and dashboard queue."""

from django.utils.translation import gettext_lazy as _

from portal.office.dealing.columns import PHONE_ORDER, PHONE_ORDER_ACTIONS
from portal.office.ui import columns, navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue
from trading.exchange.models import FixMessage
from trading.orders.models import Fill, Order
from trading.phone_orders.models import PhoneOrder
from trading.positions.models import Position

SIDEBAR = [
    Item(navigation.TRADING, 10, Order, "list_alt"),
    Item(navigation.TRADING, 15, PhoneOrder, "call"),
    Item(navigation.TRADING, 20, Fill, "swap_horiz"),
    Item(navigation.TRADING, 30, Position, "stacks"),
    Item(navigation.OVERSIGHT, 60, FixMessage, "cable"),
]

QUEUES = [
    Queue(
        _("Disputed phone orders"),
        PhoneOrder.objects.filter(status=PhoneOrder.Status.DISPUTED).select_related("account__customer"),
        {"status__exact": PhoneOrder.Status.DISPUTED},
        [columns.ACCOUNT, *PHONE_ORDER, PHONE_ORDER_ACTIONS],
        "bad",
        position=85,
    ),
]
