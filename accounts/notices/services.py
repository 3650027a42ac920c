from functools import partial
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from accounts.core import clock, wording
from accounts.customers.locking import announce
from accounts.customers.models import Account
from accounts.notices import tasks
from accounts.notices.kinds import Kind
from accounts.notices.models import Delivery, Notice


def notify(account: Account, kind: Kind, **values: Any) -> Notice:
    """Record a notice with the change that it tells of; a worker sends it once that has committed."""
    notice = Notice.objects.create(
        account=account,
        kind=kind.name,
        because=kind.because,
        values=wording.plain(kind.text, values),
        time=clock.now(),
    )
    announce(account, "notice", notice.id)
    addresses = {Delivery.Channel.EMAIL: account.customer.user.email}
    if settings.NOTICE_WEBHOOK_URL:
        addresses[Delivery.Channel.WEBHOOK] = account.customer.phone
    for channel, address in addresses.items():
        delivery = Delivery.objects.create(
            notice=notice, channel=channel, address=address, due_at=timezone.now()
        )
        transaction.on_commit(partial(tasks.enqueue, delivery.id, kind))
    return notice
