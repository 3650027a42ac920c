"""Base classes of the read-only lists, and of the page of each row."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.core.exceptions import BadRequest, PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.controls import brokers
from portal.office.ui import cells, exports
from portal.office.ui.pages import Link, offered, page
from portal.office.ui.tables import Column, Facts, Panel, may_view, permitted

BY_ACCOUNT = ["account__number", "account__customer__name"]
ACCOUNT_OR_CONTRACT = _("Account number, name or contract")


class Records(exports.Exportable):
    """A list and a page for each row. Nobody adds, edits or deletes here, not even a superuser."""

    actions = None
    ordering: Sequence[str] = ["-id"]
    list_display_links = None
    list_per_page = 50
    list_fullwidth = True
    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER

    details: Sequence[Column] = []
    """Shown on a row's own page, after the list's columns."""

    export_label: object = ""
    """If set, the label of a second button above the list, which downloads the report made by `export`."""

    def export(self, request: HttpRequest, rows: QuerySet[Any]) -> HttpResponse:
        raise NotImplementedError

    def links(self) -> list[Link]:
        """The buttons above the list."""
        return []

    def panels(self, request: HttpRequest, row: Any) -> list[Panel]:
        return []

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return brokers.visible(super().get_queryset(request), request.user)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return may_view(self.model, request)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_list_display(self, request: HttpRequest) -> list[Column]:
        return permitted(self.list_display, request)

    exported_columns = get_list_display

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        changelist = super().get_changelist_instance(request)
        self.prepare(changelist.result_list)
        return changelist

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if "%00" in request.GET.urlencode():
            raise BadRequest("A filter cannot hold a null character.")
        if request.GET.get("export") == "rows":
            return self.export_rows(request)
        links = [*offered(self.links(), request), exports.link(request)]
        if self.export_label:
            if request.GET.get("export"):
                rows = self.filtered(request)
                return self.hand_over_if_long(request, rows) or self.export(request, rows)
            links.append(Link(self.export_label, exports.address(request, "xlsx"), "download"))
        context = {"title": capfirst(self.opts.verbose_name_plural), "links": links}
        response: HttpResponse = super().changelist_view(request, context)
        return response

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        raise PermissionDenied  # Django's log would be empty. The audit trail has the history.

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        raise PermissionDenied

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if request.method not in ("GET", "HEAD") or not self.has_view_permission(request):
            raise PermissionDenied
        row = self.get_object(request, object_id)
        if row is None:
            raise Http404
        parent = Link(capfirst(self.opts.verbose_name_plural), cells.list_of(self.model))
        template, context = self.record(request, row)
        return page(request, template, **{"title": str(row), "parent": parent} | context)

    def record(self, request: HttpRequest, row: Any) -> tuple[str, dict[str, Any]]:
        columns = [*self.get_list_display(request), *self.details]
        return "office/record.html", {
            "panels": [Facts("", columns, row, omit_empty=True), *self.panels(request, row)],
            "row_buttons": [column(row) for column in columns if not column.short_description],
        }


class OfAccounts(Records):
    list_select_related = ["account__customer"]
    search_fields = BY_ACCOUNT
