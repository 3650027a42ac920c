"""The sandbox's pages in the back office. Like its API routes, they are open to all staff."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from portal.office import cells, columns, navigation, urls
from portal.office.admin.base import Records
from portal.office.pages import Link
from portal.office.tables import Column, Facts, fields
from portal.sandbox import controls
from portal.sandbox.models import Mail

_TO = Column(_("to"), lambda row: row.to)


@admin.register(Mail)
class Outbox(Records):
    list_display = [columns.own_page(_("subject")), _TO, *fields(Mail, "time")]
    search_fields = ["to", "subject"]

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_staff

    def record(self, request: HttpRequest, row: Mail) -> tuple[str, dict[str, Any]]:
        return "office/sandbox/mail.html", {"mail": row, "panel": Facts("", self.list_display[1:], row)}


def _links() -> list[Link]:
    return [
        Link(_("Sandbox controls"), reverse("admin:controls"), "tune"),
        Link(_("Outbox"), cells.list_of(Mail), "mail"),
    ]


navigation.added.append((_("Sandbox"), _links))
urls.patterns += [
    path("sandbox/controls/", urls.staff(controls.MovePrice.as_view()), name="controls"),
    path("sandbox/controls/clock/", urls.staff(controls.MoveClock.as_view()), name="move_clock"),
    path("sandbox/controls/close/", urls.staff(controls.CloseDay.as_view()), name="close_day"),
    path("sandbox/controls/trade/", urls.staff(controls.CorrectTrade.as_view()), name="correct_trade"),
]
