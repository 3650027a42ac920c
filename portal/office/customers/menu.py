"""This subject's sidebar items and dashboard queues."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from accounts.notices.models import Delivery, Notice
from accounts.onboarding.models import Application
from portal.office.customers import application_page
from portal.office.customers.columns import DELIVERED_NOTICE, DELIVERY, phone
from portal.office.ui import cells, navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue
from portal.office.ui.tables import Column, buttons, fields
from trading.outreach.selectors import undeliverable_addresses

SIDEBAR = [
    Item(navigation.CUSTOMERS, 10, Account, "group"),
    Item(navigation.CUSTOMERS, 20, Application, "how_to_reg"),
    Item(navigation.CUSTOMERS, 30, Notice, "notifications"),
    Item(navigation.OVERSIGHT, 50, Delivery, "outgoing_mail"),
]

QUEUES = [
    Queue(
        _("Applications to review"),
        Application.objects.filter(status=Application.Status.SUBMITTED),
        {"status__exact": Application.Status.SUBMITTED},
        application_page.WAITING,
        "warn",
        position=90,
    ),
    Queue(
        _("Accounts awaiting MXV"),
        Account.objects.filter(status=Account.Status.PENDING).select_related("customer"),
        {"status__exact": Account.Status.PENDING},
        [
            Column(_("account"), cells.account),
            *fields(Account, "opened_at"),
            buttons(
                "customers.change_account",
                lambda row: cells.button(
                    _("Record the exchange id"), reverse("admin:register", args=[row.id])
                ),
            ),
        ],
        "warn",
        position=100,
    ),
    Queue(
        _("Undeliverable addresses"),
        undeliverable_addresses().select_related("notice__account__customer"),
        {"to_mend": "yes"},
        [
            DELIVERED_NOTICE[0],
            *fields(Delivery, "address"),
            Column(_("phone"), lambda row: phone(row.notice.account.customer.phone)),
            *fields(Delivery, "error"),
            buttons(
                "customers.change_account",
                lambda row: cells.button(
                    _("Change the details"), reverse("admin:change_details", args=[row.notice.account_id])
                ),
            ),
        ],
        "warn",
        position=110,
    ),
    Queue(
        _("Undelivered notices"),
        Delivery.objects.filter(sent_at=None, undeliverable=False).select_related(
            "notice__account__customer"
        ),
        {"done": "no", "undeliverable__exact": "0"},
        [*DELIVERED_NOTICE, *DELIVERY],
        "warn",
        position=120,
    ),
]
