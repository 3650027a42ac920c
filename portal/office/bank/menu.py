"""This subject's sidebar items and dashboard queues."""

from django.utils.translation import gettext_lazy as _

from accounts.funding.models import BankLine, BankStatement
from portal.office.bank import columns as bank_columns
from portal.office.ui import navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue

SIDEBAR = [
    Item(navigation.MONEY, 30, BankLine, "account_balance"),
    Item(navigation.MONEY, 40, BankStatement, "upload_file"),
]

QUEUES = [
    Queue(
        _("Waiting bank lines"),
        BankLine.objects.filter(status=BankLine.Status.WAITING),
        {"status__exact": BankLine.Status.WAITING},
        bank_columns.WAITING,
        "warn",
        position=40,
    ),
]
