"""Columns of notices, their deliveries, notes, and changes of details."""

import re
from datetime import datetime
from operator import attrgetter

from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.customers import details
from accounts.customers.models import DetailChange, Note
from accounts.notices.models import Delivery, Notice
from portal.office.ui import cells
from portal.office.ui.columns import own_page
from portal.office.ui.tables import Column, account_column, fields


def phone(number: str) -> str:
    dialled = re.sub("[^+0-9]", "", number)
    return format_html('<a class="o-link" href="tel:{}">{}</a>', dialled, number) if number else ""


def delivery_state(delivery: Delivery) -> str:
    if delivery.sent_at:
        return cells.badge(_("Sent"), "good")
    if delivery.undeliverable and delivery.channel == Delivery.Channel.PUSH:
        return cells.badge(_("Not sent"), "warn")
    if delivery.undeliverable:
        return cells.badge(_("Wrong address"), "bad")
    return cells.badge(_("Failed"), "bad") if delivery.attempts else cells.badge(_("Queued"), "warn")


def _deliveries(notice: Notice) -> str:
    return format_html_join(
        " ",
        "{}",
        ((cells.two_lines(delivery_state(each), each.address),) for each in notice.deliveries.all()),
    )


def _next_attempt(delivery: Delivery) -> datetime | None:
    return None if delivery.sent_at or delivery.undeliverable else delivery.due_at


DELIVERED_NOTICE = [
    account_column(_("account"), attrgetter("notice.account")),
    Column(_("notice"), lambda row: cells.link(row.notice)),
]
DELIVERY = [
    *fields(Delivery, "channel", "address", "sent_at", "attempts"),
    Column(
        _("next attempt"),
        lambda row: (due := _next_attempt(row)) and wording.moment(due),
        exported=[(_("next attempt"), _next_attempt)],
    ),
    *fields(Delivery, "error"),
]
NOTICE = [
    own_page(_("notice")),
    Column(_("text"), lambda row: cells.prose(row.text)),
    *fields(Notice, "time"),
    Column(_("delivery"), _deliveries),
]
NOTE = fields(Note, "text", "by", "time")
DETAIL_CHANGE = [
    *fields(DetailChange, "detail"),
    Column(_("before"), lambda row: cells.prose(details.spell(row.detail, row.before))),
    Column(_("after"), lambda row: cells.prose(details.spell(row.detail, row.after))),
    Column(
        _("who"),
        lambda row: (
            cells.two_lines(f"{row.by} · {row.approved_by}", row.reason)
            if row.approved_by
            else _("The customer")
        ),
    ),
    *fields(DetailChange, "time"),
]
