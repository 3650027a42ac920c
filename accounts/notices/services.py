from collections.abc import Iterable
from functools import partial
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.core import clock, wording
from accounts.core.db import bulk
from accounts.core.db.prepared import Parameter, among, prepared
from accounts.customers.locking import announce, append, locked_if_free
from accounts.customers.models import Account
from accounts.notices import tasks
from accounts.notices.kinds import Kind
from accounts.notices.models import Delivery, Notice
from accounts.users.models import User


def notify(account: Account, kind: Kind, **values: Any) -> None:
    """Record a notice in the caller's transaction. A worker sends it after the commit."""
    append(account, _new(account, kind, values), then=_address)


def warn(account: Account, kind: Kind, *, also_to: Iterable[tuple[str, str]] = (), **values: Any) -> None:
    """Like `notify`, for a notice that also goes to other pairs of e-mail address and phone number.

    It needs no lock on the account, so signing in never waits for one.
    """
    notice = _new(account, kind, values)
    bulk.insert([notice])
    [(_id, email)] = _emails([account.customer.user_id])
    addresses = _channels(email, account.customer.phone)
    addresses += [each for contact in also_to for each in _channels(*contact) if each[1]]
    transaction.on_commit(lambda: _announce_if_free(notice), robust=True)
    _queue([_delivery(notice, *each) for each in dict.fromkeys(addresses)])


def _announce_if_free(notice: Notice) -> None:
    """If the account is busy, an open screen shows the notice when it next loads."""
    with locked_if_free([notice.account_id]) as accounts:
        for account in accounts.values():
            announce(account, "notice", notice.id)


def _new(account: Account, kind: Kind, values: dict[str, Any]) -> Notice:
    return bulk.new(
        Notice,
        account=account,
        kind=kind.name,
        because=kind.because,
        values=wording.plain(kind.text, values),
        time=clock.now(),
    )


def _address(notices: list[Notice]) -> None:
    emails = dict(_emails([notice.account.customer.user_id for notice in notices]))
    deliveries = []
    for notice in notices:
        announce(notice.account, "notice", notice.id)
        customer = notice.account.customer
        deliveries += [
            _delivery(notice, *each) for each in _channels(emails[customer.user_id], customer.phone)
        ]
    _queue(deliveries)


def _channels(email: str, phone: str) -> list[tuple[str, str]]:
    by_provider = [(Delivery.Channel.WEBHOOK, phone)] if settings.NOTICE_WEBHOOK_URL else []
    return [(Delivery.Channel.EMAIL, email), *by_provider]


def _delivery(notice: Notice, channel: str, address: str) -> Delivery:
    return bulk.new(Delivery, notice=notice, channel=channel, address=address, due_at=timezone.now())


def _queue(deliveries: list[Delivery]) -> None:
    bulk.insert(deliveries)
    transaction.on_commit(partial(tasks.enqueue, deliveries))


@prepared
def _emails(user_ids: Parameter) -> QuerySet[User, tuple[int, str]]:
    return User.objects.filter(among("id", user_ids)).values_list("id", "email")
