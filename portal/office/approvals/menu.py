"""This subject's sidebar items and dashboard queues."""

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.controls import brokers, proposals
from accounts.controls.models import Proposal
from accounts.users.models import User
from portal.office.approvals import columns as proposal_columns
from portal.office.ui import columns, navigation
from portal.office.ui.navigation import Item
from portal.office.ui.queues import Queue

SIDEBAR = [
    Item(navigation.MONEY, 10, Proposal, "approval"),
]


def _to_decide(waiting: QuerySet[Proposal], user: User) -> QuerySet[Proposal]:
    """Somebody who decides nothing, such as an auditor, sees them all."""
    kinds = proposals.kinds_decided_by(user)
    return brokers.visible(waiting.filter(kind__in=kinds) if kinds else waiting, user)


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
        narrow=_to_decide,
    ),
]
