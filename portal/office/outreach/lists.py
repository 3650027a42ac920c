"""Lists of announcements and phone calls."""

from operator import attrgetter

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.announcements.models import Announcement
from portal.office.outreach import announcing
from portal.office.outreach.margin_call_page import PHONE_CALL
from portal.office.ui import cells, columns
from portal.office.ui.filters import period_filter
from portal.office.ui.lists import Records
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Panel, account_column, buttons, fields
from trading.outreach.models import PhoneCall


def _progress(announcement: Announcement) -> str:
    if announcement.is_stopped:
        return cells.badge(_("Sending stopped"), "bad")
    return (
        cells.badge(_("Sent"), "good") if announcement.finished_at else cells.badge(_("Being sent"), "info")
    )


def _stop(announcement: Announcement) -> str:
    url = reverse("admin:stop_announcement", args=[announcement.id])
    return "" if announcement.finished_at else cells.button(announcing.Stop.title, url)


@admin.register(Announcement)
class Announcements(Records):
    list_display = [
        columns.own_page(_("subject"), cells.prose),
        announcing.AUDIENCE,
        Column(_("status"), _progress),
        *fields(Announcement, "posted", "mailed", "time"),
        buttons(announcing.Stop.needs, _stop),
    ]
    details = fields(Announcement, "by", "finished_at")
    list_filter = [period_filter("time")]
    search_fields = ["subject_vi", "subject_en"]

    def links(self) -> list[Link]:
        action = announcing.Announce
        return [Link(action.title, reverse("admin:announce"), "campaign", action.needs, "primary")]

    def panels(self, request: HttpRequest, row: Announcement) -> list[Panel]:
        return announcing.texts(row)


@admin.register(PhoneCall)
class PhoneCalls(Records):
    list_display = [
        account_column(_("account"), attrgetter("margin_call.account")),
        Column(_("margin call"), lambda row: cells.link(row.margin_call)),
        *PHONE_CALL,
    ]
    list_select_related = ["margin_call__account__customer", "by"]
    list_filter = ["outcome", period_filter("time")]
    search_fields = ["margin_call__account__number"]
