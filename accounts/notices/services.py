from functools import partial
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.core import clock, wording
from accounts.core.db import bulk
from accounts.core.db.prepared import Parameter, among, prepared
from accounts.customers.locking import announce, append
from accounts.customers.models import Account
from accounts.notices import tasks
from accounts.notices.kinds import Kind
from accounts.notices.models import Delivery, Notice
from accounts.users.models import User


def notify(account: Account, kind: Kind, **values: Any) -> None:
    """Record a notice in the caller's transaction. A worker sends it after the commit."""
    notice = bulk.new(
        Notice,
        account=account,
        kind=kind.name,
        because=kind.because,
        values=wording.plain(kind.text, values),
        time=clock.now(),
    )
    append(account, notice, then=_address)


def _address(notices: list[Notice]) -> None:
    emails = dict(_emails([notice.account.customer.user_id for notice in notices]))
    deliveries, now = [], timezone.now()
    for notice in notices:
        announce(notice.account, "notice", notice.id)
        addresses = {Delivery.Channel.EMAIL: emails[notice.account.customer.user_id]}
        if settings.NOTICE_WEBHOOK_URL:
            addresses[Delivery.Channel.WEBHOOK] = notice.account.customer.phone
        deliveries += [
            bulk.new(Delivery, notice=notice, channel=channel, address=address, due_at=now)
            for channel, address in addresses.items()
        ]
    bulk.insert(deliveries)
    transaction.on_commit(partial(tasks.enqueue, deliveries))


@prepared
def _emails(user_ids: Parameter) -> QuerySet[User, tuple[int, str]]:
    return User.objects.filter(among("id", user_ids)).values_list("id", "email")
