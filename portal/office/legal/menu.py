"""This subject's sidebar items and dashboard queues."""

from django.utils.translation import gettext_lazy as _

from accounts.agreements.models import Agreement
from accounts.controls import brokers
from accounts.controls.models import Broker
from portal.office.legal import columns
from portal.office.ui import navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue
from trading.privacy.models import DataRequest

SIDEBAR = [
    Item(navigation.OVERSIGHT, 70, Agreement, "contract"),
    Item(navigation.OVERSIGHT, 80, DataRequest, "privacy_tip"),
]

QUEUES = [
    Queue(
        _("Requests about personal data"),
        DataRequest.objects.filter(closed_at=None).select_related("account__customer", "application"),
        {"done": "no"},
        [*columns.REQUEST, columns.REQUEST_ACTIONS],
        "warn",
        lambda rows: sorted(rows, key=lambda row: row.next_deadline),
        position=95,
    ),
    Queue(
        _("Brokerage contracts missing or ending"),
        Broker.objects.all(),
        {},
        columns.BROKER_CONTRACT,
        "warn",
        position=130,
        narrow=lambda rows, user: rows & brokers.needing_a_contract(),
    ),
]
