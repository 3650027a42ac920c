"""Each message of alarms, and whether it was sent."""

from collections.abc import Sequence

from django.contrib import admin
from django.db.models import prefetch_related_objects
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from portal.alarms import texts
from portal.alarms.models import Message
from portal.office.alarms.actions import SendTrial
from portal.office.ui import cells, columns
from portal.office.ui.lists import Records
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, fields


@admin.register(Message)
class Messages(Records):
    list_display = [
        columns.own_page(_("alarm"), lambda row: cells.prose(texts.summary(row.alarms.all()))),
        *fields(Message, "time", "channel", "address", "sent_at", "attempts", "error"),
    ]
    details = [Column(_("text"), lambda row: cells.prose(texts.body(row.alarms.all())))]
    search_fields = ["address"]

    def prepare(self, rows: Sequence[Message]) -> None:
        prefetch_related_objects(list(rows), "alarms")

    def links(self) -> list[Link]:
        url = reverse("admin:trial_alarm")
        return [Link(SendTrial.title, url, "notifications_active", SendTrial.needs, "primary")]
