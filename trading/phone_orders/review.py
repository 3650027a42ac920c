"""The customer confirms or disputes a phone order, and staff answer a dispute. None of it changes a trade."""

from collections.abc import Collection

from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.refusals import Reason
from accounts.customers.locking import locked
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.clients import Client
from accounts.users.models import User
from trading.phone_orders.models import PhoneOrder

Status = PhoneOrder.Status

ALREADY_REVIEWED = Reason(
    "already_reviewed", _("Phone order {phone_order} has already been confirmed or disputed.")
)
NOT_DISPUTED = Reason("not_disputed", _("This phone order has no dispute that waits for an answer."))
OWN_PHONE_ORDER = Reason(
    "own_phone_order", _("You took this instruction, so another member of staff must answer the dispute.")
)


def confirm(*, account_id: int, ids: Collection[int], client: Client) -> list[PhoneOrder]:
    """All of them or none. They are named one by one, so that nothing unseen is confirmed."""
    with locked(account_id):
        named = PhoneOrder.objects.filter(account=account_id, id__in=ids).order_by("-id")
        if named.count() != len(set(ids)):
            raise PhoneOrder.DoesNotExist
        if disputed := named.filter(status__in=[Status.DISPUTED, Status.RESOLVED]).first():
            raise ALREADY_REVIEWED(phone_order=disputed.id)
        named.filter(status=Status.UNCONFIRMED).update(status=Status.CONFIRMED, **_reviewed(client))
        return list(named.select_related("order"))


def dispute(*, account_id: int, phone_order_id: int, objection: str, client: Client) -> PhoneOrder:
    with locked(account_id):
        named = PhoneOrder.objects.filter(account=account_id, id=phone_order_id)
        named.filter(status=Status.UNCONFIRMED).update(
            status=Status.DISPUTED, objection=objection, **_reviewed(client)
        )
        if (found := named.get()).objection != objection:
            raise ALREADY_REVIEWED(phone_order=found.id)
        return found


def resolve(*, phone_order_id: int, answer: str, by: User) -> PhoneOrder:
    found = PhoneOrder.objects.get(id=phone_order_id)
    with locked(found.account_id) as account:
        found.refresh_from_db()
        if found.status != Status.DISPUTED:
            raise NOT_DISPUTED()
        if found.by_id == by.id:
            raise OWN_PHONE_ORDER()
        found.status, found.answer = Status.RESOLVED, answer
        found.resolved_at, found.resolved_by = clock.now(), by
        found.save(update_fields=["status", "answer", "resolved_at", "resolved_by"])
        notify(account, kinds.DISPUTE_ANSWERED, time=found.time, answer=answer)
    return found


def _reviewed(client: Client) -> dict[str, object]:
    return {
        "reviewed_at": clock.now(),
        "reviewed_from": " · ".join(filter(None, (client.name, client.address))),
    }
