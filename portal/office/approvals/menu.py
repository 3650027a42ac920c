"""This subject's sidebar items and dashboard queues."""

from django.utils.translation import gettext_lazy as _

from accounts.controls.models import Proposal
from portal.office.approvals import columns as proposal_columns
from portal.office.ui import columns, navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue

SIDEBAR = [
    Item(navigation.MONEY, 10, Proposal, "approval"),
]

QUEUES = [
    Queue(
        _("Awaiting a second person"),
        Proposal.objects.filter(status=Proposal.Status.WAITING).select_related(
            "account__customer", "proposed_by"
        ),
        {"status__exact": Proposal.Status.WAITING},
        [columns.ACCOUNT, *proposal_columns.SUMMARY, proposal_columns.DECISIONS],
        "warn",
        position=10,
    ),
]
