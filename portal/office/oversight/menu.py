"""This subject's sidebar items and dashboard queues."""

from django.utils.translation import gettext_lazy as _

from accounts.controls.models import AuditEvent
from portal.office.oversight.columns import BREAK
from portal.office.ui import navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue
from trading.orders.models import Break, Correction

SIDEBAR = [
    Item(navigation.OVERSIGHT, 10, AuditEvent, "history"),
    Item(navigation.OVERSIGHT, 20, Break, "report"),
    Item(navigation.OVERSIGHT, 30, Correction, "undo"),
]

QUEUES = [
    Queue(
        _("Unresolved breaks"),
        Break.objects.filter(resolved_by=None).select_related("order", "account__customer"),
        {"done": "no"},
        BREAK,
        "bad",
        position=110,
    ),
]
