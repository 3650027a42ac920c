"""This subject's sidebar items and dashboard queues."""

from django.utils.translation import gettext_lazy as _

from accounts.funding.bank.payouts import never_paid
from accounts.funding.models import BankDebit, BankEntry, BankLine, BankStatement
from portal.office.bank import columns as bank_columns
from portal.office.money.columns import WITHDRAWAL
from portal.office.ui import columns, navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue

SIDEBAR = [
    Item(navigation.MONEY, 30, BankLine, "account_balance"),
    Item(navigation.MONEY, 35, BankDebit, "outbound"),
    Item(navigation.MONEY, 40, BankStatement, "upload_file"),
    Item(navigation.BOOKS, 45, BankEntry, "percent"),
]

_DEBITS = BankDebit.objects.filter(status=BankDebit.Status.WAITING)

QUEUES = [
    Queue(
        _("Waiting bank lines"),
        BankLine.objects.filter(status=BankLine.Status.WAITING),
        {"status__exact": BankLine.Status.WAITING},
        bank_columns.WAITING,
        "warn",
        position=40,
    ),
    Queue(
        _("Withdrawals paid twice"),
        _DEBITS.filter(finding=BankDebit.Finding.PAID_TWICE),
        {"status__exact": BankDebit.Status.WAITING, "finding__exact": BankDebit.Finding.PAID_TWICE},
        [*bank_columns.DEBIT, bank_columns.DEBIT_DECISIONS],
        "bad",
        position=42,
    ),
    Queue(
        _("Withdrawals never seen at the bank"),
        never_paid().select_related("account__customer"),
        {"at_bank": "missing"},
        [columns.ACCOUNT, *WITHDRAWAL],
        "bad",
        position=44,
    ),
    Queue(
        _("Bank debits to check"),
        _DEBITS.exclude(finding=BankDebit.Finding.PAID_TWICE),
        {"status__exact": BankDebit.Status.WAITING},
        [*bank_columns.DEBIT, bank_columns.DEBIT_DECISIONS],
        "warn",
        position=46,
    ),
]
