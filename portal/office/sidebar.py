"""The sidebar, built from the items of every subject."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.templatetags.static import static
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.member.selectors import profile
from portal.office import subjects
from portal.office.jobs.menu import own_links
from portal.office.ui import cells
from portal.office.ui.navigation import SECTIONS, Item, Page, Section
from portal.office.ui.pages import Link, offered

_ITEMS: list[Item] = sorted(subjects.collect("menu", "SIDEBAR"), key=attrgetter("position"))

added: list[tuple[object, Callable[[], list[Link]]]] = []
"""Sections from other apps, such as the sandbox. The first link of each is also on the dashboard."""


def member_name(request: HttpRequest) -> str:
    return profile().name


def member_icon(request: HttpRequest) -> str:
    return profile().icon_url


def favicon(request: HttpRequest) -> str:
    return member_icon(request) or static("web/icon.svg")


def sections(request: HttpRequest) -> list[dict[str, Any]]:
    return [
        _for_unfold(
            Section(""), [Link(_("Needs attention"), reverse("admin:index"), "inbox"), *own_links(request)]
        ),
        *(_for_unfold(Section(title), offered(links(), request)) for title, links in added),
        *(_for_unfold(section, _links(section, request)) for section in SECTIONS),
    ]


def _links(section: Section, request: HttpRequest) -> list[Link]:
    links = []
    for target, icon in ((item.target, item.icon) for item in _ITEMS if item.section is section):
        if isinstance(target, Page):
            url = reverse(f"admin:{target.url_name}")
            links += offered(
                [Link(target.text, url, icon, target.needs)] if target.shown(request) else [], request
            )
        elif admin.site.get_model_admin(target).has_view_permission(request):
            links.append(Link(capfirst(target._meta.verbose_name_plural), cells.list_of(target), icon))
    return links


def _for_unfold(section: Section, links: list[Link]) -> dict[str, Any]:
    items = [{"title": link.text, "link": link.url, "icon": link.icon} for link in links]
    return {"title": section.title, "items": items, "collapsible": section.folded}
