"""This subject's sidebar items and dashboard queue."""

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts.introducers import selectors
from accounts.introducers.models import Introducer
from portal.office.earning.columns import AMOUNTS, PAY
from portal.office.ui import columns, navigation
from portal.office.ui.navigation import Item, Page
from portal.office.ui.queues import Queue
from trading.earning import commissions
from trading.earning.models import Commission
from trading.fees.models import FeePlan, MonthlyCharge


def _is_introducer(request: HttpRequest) -> bool:
    return selectors.of_login(user_id=request.user.id or 0) is not None


SIDEBAR = [
    Item(
        navigation.CUSTOMERS, 90, Page(_("My customers"), "my_customers", shown=_is_introducer), "handshake"
    ),
    Item(
        navigation.EARNING, 10, Page(_("Earnings report"), "earnings", "earning.view_daytotal"), "monitoring"
    ),
    Item(navigation.EARNING, 20, FeePlan, "percent"),
    Item(navigation.EARNING, 30, MonthlyCharge, "event_repeat"),
    Item(navigation.EARNING, 40, Introducer, "handshake"),
    Item(navigation.EARNING, 50, Commission, "request_quote"),
]

QUEUES = [
    Queue(
        _("Commission to pay"),
        commissions.unpaid().select_related("introducer", "payment"),
        {"done": "no"},
        [columns.own_page(_("commission statement")), *AMOUNTS, PAY],
        "warn",
        position=95,
    )
]
