"""This subject's sidebar items and dashboard queues."""

from django.utils.translation import gettext_lazy as _

from portal.office.bank.columns import COVER
from portal.office.risk.columns import CALL_ACTIONS, FORCED_CLOSE, ITS_BREAKS, MARGIN_CALL
from portal.office.ui import columns, navigation
from portal.office.ui.navigation import Item, Page
from portal.office.ui.queues import Queue, with_figures
from portal.office.ui.tables import fields
from trading.orders.models import PositionLimit
from trading.risk.models import Deficit, ForcedClose, MarginCall

SIDEBAR = [
    Item(navigation.RISK, 10, Page(_("Risk board"), "risk_board", "risk.view_margincall"), "monitoring"),
    Item(navigation.RISK, 20, MarginCall, "warning"),
    Item(navigation.RISK, 30, ForcedClose, "gavel"),
    Item(navigation.RISK, 40, Deficit, "money_off"),
    Item(navigation.OVERSIGHT, 40, PositionLimit, "speed"),
]

QUEUES = [
    Queue(
        _("Forced closes held up by an order in doubt"),
        ForcedClose.objects.filter(obstacle=ForcedClose.Obstacle.DOUBT).select_related("account__customer"),
        {"obstacle__exact": ForcedClose.Obstacle.DOUBT},
        [columns.ACCOUNT, columns.RATIO, *FORCED_CLOSE[:2], *fields(ForcedClose, "time"), ITS_BREAKS],
        "bad",
        with_figures,
        position=5,
    ),
    Queue(
        _("Open margin calls"),
        MarginCall.objects.filter(status=MarginCall.Status.OPEN).select_related("account__customer"),
        {"status__exact": MarginCall.Status.OPEN},
        [
            columns.ACCOUNT,
            MARGIN_CALL[0],
            columns.RATIO,
            columns.SHORTFALL,
            *fields(MarginCall, "due", "closes_from"),
            CALL_ACTIONS,
        ],
        "bad",
        with_figures,
        position=50,
    ),
    Queue(
        _("Forced closes not finished"),
        ForcedClose.objects.filter(status__in=ForcedClose.ACTIVE).select_related("account__customer"),
        {"done": "no"},
        [columns.ACCOUNT, columns.RATIO, *FORCED_CLOSE],
        "bad",
        with_figures,
        position=60,
    ),
    Queue(
        _("Unpaid deficits"),
        Deficit.objects.filter(paid_at=None).select_related("account__customer"),
        {"done": "no"},
        [columns.ACCOUNT, columns.SHORTFALL, *fields(Deficit, "time"), COVER],
        "bad",
        with_figures,
        position=70,
    ),
]
