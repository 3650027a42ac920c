"""Orders in doubt: those that may have traded, or may yet trade, and that the portal cannot settle itself."""

from datetime import timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from trading.orders.messages import RequestType
from trading.orders.models import SHORT_OF_FILLS, UNSETTLED, Break, Instruction, Order
from trading.orders.states import Status

PATIENCE = timedelta(seconds=5)
"""How long the exchange has to answer before it is asked."""


def orders_in_doubt(*, account_id: int) -> QuerySet[Order]:
    overdue = Q(state=Instruction.State.SENT, sent_at__lt=timezone.now() - PATIENCE)
    retried = Q(ask=RequestType.CANCEL, state__in=Instruction.LIVE, not_before__isnull=False)
    stuck = Instruction.objects.filter(overdue | retried, order=OuterRef("id"))
    in_doubt = SHORT_OF_FILLS | Q(status=Status.UNKNOWN) | Exists(stuck)
    return Order.objects.filter(UNSETTLED, in_doubt, account=account_id)


def stuck_orders() -> QuerySet[Order]:
    """Those that wait for staff: each holds margin, and has an open break that says why."""
    open_breaks = Break.objects.filter(resolved_by=None, kind__in=Break.STUCK)
    return Order.objects.filter(UNSETTLED, id__in=open_breaks.values("order"))
