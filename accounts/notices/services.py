from collections.abc import Iterable
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.core import clock, wording
from accounts.core.db import bulk
from accounts.core.db.prepared import Parameter, among, prepared
from accounts.customers.locking import announce, append, locked_if_free
from accounts.customers.models import Account
from accounts.notices import tasks
from accounts.notices.channels import Channel, Recipient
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
    own = _addressed([Recipient(notice, email, account.customer.phone)])
    others = [
        each for each in _addressed([Recipient(notice, *contact) for contact in also_to]) if each.address
    ]
    transaction.on_commit(lambda: _announce_if_free(notice), robust=True)
    _queue(list({(each.channel, each.address): each for each in own + others}.values()))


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
    recipients = []
    for notice in notices:
        announce(notice.account, "notice", notice.id)
        customer = notice.account.customer
        recipients.append(Recipient(notice, emails[customer.user_id], customer.phone))
    _queue(_addressed(recipients))


def _addressed(recipients: list[Recipient]) -> list[Delivery]:
    now = timezone.now()
    return [
        bulk.new(Delivery, notice=notice, channel=channel.value, address=address, due_at=now)
        for channel in Channel
        for notice, address in channel.sender.addresses(recipients)
    ]


def _queue(deliveries: list[Delivery]) -> None:
    bulk.insert(deliveries)
    transaction.on_commit(partial(tasks.enqueue, deliveries))


@prepared
def _emails(user_ids: Parameter) -> QuerySet[User, tuple[int, str]]:
    return User.objects.filter(among("id", user_ids)).values_list("id", "email")
