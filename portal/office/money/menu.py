"""This subject's sidebar items and dashboard queues."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.funding import payments
from accounts.funding.models import Adjustment, Deposit, PaymentList, Withdrawal
from portal.office.money.columns import PAYMENT, WITHDRAWAL
from portal.office.ui import cells, columns, navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue
from portal.office.ui.tables import buttons

SIDEBAR = [
    Item(navigation.MONEY, 20, Deposit, "savings"),
    Item(navigation.MONEY, 50, Withdrawal, "payments"),
    Item(navigation.MONEY, 60, PaymentList, "checklist"),
    Item(navigation.BOOKS, 30, Adjustment, "exposure"),
]

QUEUES = [
    Queue(
        _("Held withdrawals"),
        Withdrawal.objects.filter(status=Withdrawal.Status.HELD).select_related("account__customer"),
        {"status__exact": Withdrawal.Status.HELD},
        [columns.ACCOUNT, *WITHDRAWAL],
        "warn",
        position=20,
    ),
    Queue(
        _("Approved withdrawals to list"),
        payments.unlisted().select_related("account__customer"),
        {"status__exact": Withdrawal.Status.PAID, "done": "no"},
        [
            columns.ACCOUNT,
            *PAYMENT,
            buttons(
                "funding.add_paymentlist",
                lambda row: cells.button(_("Make a payment list"), reverse("admin:list_payments")),
            ),
        ],
        "warn",
        position=30,
    ),
]
