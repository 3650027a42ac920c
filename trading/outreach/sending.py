"""Sending announcements in small batches, which give way to every other notice.

First each account gets its notice, which the screen shows. Then the notices are mailed. Deliveries are made
a few at a time, so the outbox never holds a backlog for another notice to wait behind.
"""

from datetime import timedelta

from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.announcements.models import Announcement
from accounts.core import clock
from accounts.core.db import bulk
from accounts.customers.locking import announce, locked_if_free
from accounts.notices import kinds, sending
from accounts.notices.models import Delivery, Notice
from accounts.users.models import ACCOUNT_ID, User
from trading.outreach.selectors import audience

NOTICES_A_BATCH = 1000
MAILS_A_BATCH = 20
SCREENS_A_LOCK = 50
ONLINE_FOR = timedelta(minutes=5)
"""How long after its last request a login may still have a screen open."""


def post_batch() -> bool:
    """Give the next accounts their notice. False if there was nothing to do."""
    with transaction.atomic():
        if not (announcement := _running().filter(is_posted=False).first()):
            return False
        left = audience(announcement.product).filter(id__gt=announcement.last_account_id).order_by("id")
        account_ids = list(left.values_list("id", flat=True)[:NOTICES_A_BATCH])
        told = {"kind": kinds.ANNOUNCEMENT.name, "values": {"announcement": announcement.id}}
        notices = [bulk.new(Notice, account_id=each, time=announcement.time, **told) for each in account_ids]
        bulk.insert(notices)
        announcement.posted += len(notices)
        announcement.last_account_id = max(account_ids, default=announcement.last_account_id)
        announcement.is_posted = len(notices) < NOTICES_A_BATCH
        announcement.save()
    if announcement.is_posted and announcement.posted > NOTICES_A_BATCH:
        _refresh_statistics()
    _show_on_open_screens({notice.account_id: notice.id for notice in notices})
    return True


def mail_batch() -> bool:
    """Mail the next notices. False if there was nothing to do, or if the mail should wait."""
    with transaction.atomic():
        announcement = _running().filter(is_posted=True).first()
        if announcement is None or _is_mail_busy():
            return False
        deliveries = _next_deliveries(announcement)
    for delivery in deliveries:
        sending.send(delivery_id=delivery.id)
    # If the server took none, the sweep of notices tries them again, and no more are made meanwhile.
    ids = [delivery.id for delivery in deliveries]
    return not ids or _unsent().filter(id__in=ids).count() < len(ids)


def _running() -> QuerySet[Announcement]:
    return Announcement.objects.filter(finished_at=None).select_for_update(skip_locked=True).order_by("id")


def _refresh_statistics() -> None:
    """A query plan that was made for a nearly empty table of notices can take minutes on a full one."""
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE (SKIP_LOCKED) {Notice._meta.db_table}")


def _show_on_open_screens(notice_ids: dict[int, int]) -> None:
    """Only accounts in use are locked for this. Other screens show the notice when they next load."""
    in_use = User.objects.filter(
        customer__account__in=list(notice_ids), devices__last_used__gt=clock.now() - ONLINE_FOR
    )
    account_ids = list(in_use.values_list(ACCOUNT_ID, flat=True).distinct())
    for start in range(0, len(account_ids), SCREENS_A_LOCK):
        with locked_if_free(account_ids[start : start + SCREENS_A_LOCK]) as accounts:
            for account in accounts.values():
                announce(account, "notice", notice_ids[account.id])


def _unsent() -> QuerySet[Delivery]:
    return Delivery.objects.filter(channel=Delivery.Channel.EMAIL, sent_at=None, undeliverable=False)


def _is_mail_busy() -> bool:
    """Whether an urgent notice waits for the mail server, or a batch's worth of other notices."""
    due = _unsent().filter(due_at__lte=timezone.now()).select_related("notice")
    waiting = list(due[:MAILS_A_BATCH])
    urgent = Delivery.Channel.EMAIL.queue(urgent=True)
    return len(waiting) == MAILS_A_BATCH or any(delivery.queue == urgent for delivery in waiting)


def _next_deliveries(announcement: Announcement) -> list[Delivery]:
    unmailed = Notice.objects.filter(
        id__gt=announcement.last_notice_id, kind=kinds.ANNOUNCEMENT.name, values__announcement=announcement.id
    )
    batch = list(unmailed.order_by("id").values_list("id", "account__customer__user__email")[:MAILS_A_BATCH])
    deliveries = [
        bulk.new(
            Delivery, notice_id=id_, channel=Delivery.Channel.EMAIL.value, address=to, due_at=timezone.now()
        )
        for id_, to in batch
    ]
    bulk.insert(deliveries)
    announcement.mailed += len(batch)
    announcement.last_notice_id = batch[-1][0] if batch else announcement.last_notice_id
    if len(batch) < MAILS_A_BATCH:
        announcement.finished_at = clock.now()
    announcement.save()
    return deliveries
