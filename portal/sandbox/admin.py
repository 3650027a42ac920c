"""The sandbox's pages in the back office. Like its API routes, they are open to all staff."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from portal.office import sidebar, urls
from portal.office.earning import report_page
from portal.office.ui import cells, columns
from portal.office.ui.lists import Records
from portal.office.ui.pages import Link, staff_path
from portal.office.ui.tables import Column, Facts, fields
from portal.sandbox import controls
from portal.sandbox.history import services as history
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


def _history_links() -> list[Link]:
    invent = Link(_("Invent some history"), reverse("admin:invent_past"), "history", style="primary")
    return [] if history.exists() else [invent]


report_page.when_empty.append(_history_links)
sidebar.added.append((_("Sandbox"), _links))
urls.patterns += [
    staff_path("sandbox/controls/", controls.MovePrice.as_view(), "controls"),
    staff_path("sandbox/controls/clock/", controls.MoveClock.as_view(), "move_clock"),
    staff_path("sandbox/controls/close/", controls.CloseDay.as_view(), "close_day"),
    staff_path("sandbox/controls/history/", controls.InventHistory.as_view(), "invent_past"),
    staff_path("sandbox/controls/trade/", controls.CorrectTrade.as_view(), "correct_trade"),
]
