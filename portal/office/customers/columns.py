"""Columns of notices and their deliveries."""

from operator import attrgetter

from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.notices.models import Delivery, Notice
from portal.office.ui import cells
from portal.office.ui.columns import own_page
from portal.office.ui.tables import Column, account_column, fields


def _deliveries(notice: Notice) -> str:
    def state(delivery: Delivery) -> str:
        if delivery.sent_at:
            return cells.badge(_("Sent"), "good")
        return cells.badge(_("Failed"), "bad") if delivery.attempts else cells.badge(_("Queued"), "warn")

    return format_html_join(
        " ", "{}", ((cells.two_lines(state(each), each.address),) for each in notice.deliveries.all())
    )


DELIVERED_NOTICE = [
    account_column(_("account"), attrgetter("notice.account")),
    Column(_("notice"), lambda row: cells.link(row.notice)),
]
DELIVERY = [
    *fields(Delivery, "channel", "address", "sent_at", "attempts"),
    Column(
        _("next attempt"),
        lambda row: None if row.sent_at else wording.moment(row.due_at),
        exported=[(_("next attempt"), lambda row: None if row.sent_at else row.due_at)],
    ),
    *fields(Delivery, "error"),
]
NOTICE = [
    own_page(_("notice")),
    Column(_("text"), lambda row: cells.prose(row.text)),
    *fields(Notice, "time"),
    Column(_("delivery"), _deliveries),
]
