"""This subject's sidebar items and dashboard queues."""

from django.utils.translation import gettext_lazy as _

from portal.office.expiry.columns import QUOTE_ORDER
from portal.office.ui import columns, navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue
from trading.risk.models import DeliveryRegistration, GoodsDelivery, QuoteOrder

SIDEBAR = [
    Item(navigation.EXPIRY, 10, QuoteOrder, "call"),
    Item(navigation.EXPIRY, 20, DeliveryRegistration, "assignment"),
    Item(navigation.EXPIRY, 30, GoodsDelivery, "local_shipping"),
]

QUEUES = [
    Queue(
        _("Quote orders awaiting a price"),
        QuoteOrder.objects.filter(status=QuoteOrder.Status.REQUESTED).select_related("account__customer"),
        {"status__exact": QuoteOrder.Status.REQUESTED},
        [columns.ACCOUNT, *QUOTE_ORDER],
        "warn",
        position=80,
    ),
]
