from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import BadRequest, PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from unfold.admin import ModelAdmin

from portal.office import cells
from portal.office.pages import Link, offered, page
from portal.office.tables import Column, Facts, Panel, may_view, permitted

BY_ACCOUNT = ["account__number", "account__customer__name"]
ACCOUNT_OR_CONTRACT = _("Account number, name or contract")


class Records(ModelAdmin):  # type: ignore[misc]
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
    """With it, a button above the list downloads `export` of the rows as filtered."""

    def export(self, request: HttpRequest, rows: QuerySet[Any]) -> HttpResponse:
        raise NotImplementedError

    def links(self) -> list[Link]:
        """The buttons above the list."""
        return []

    def panels(self, request: HttpRequest, row: Any) -> list[Panel]:
        return []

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

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if "%00" in request.GET.urlencode():
            raise BadRequest("A filter cannot hold a null character.")
        links = offered(self.links(), request)
        if self.export_label:
            query = request.GET.copy()
            if query.pop("export", None) and self.has_view_permission(request):
                request.GET = query  # type: ignore[assignment]
                try:
                    return self.export(request, self.get_changelist_instance(request).queryset)
                except IncorrectLookupParameters as error:
                    raise BadRequest("The list has no such filter.") from error
            query["export"] = "xlsx"
            links.append(Link(self.export_label, f"?{query.urlencode()}", "download"))
        context = {"title": capfirst(self.opts.verbose_name_plural), "links": links}
        response: HttpResponse = super().changelist_view(request, context)
        return response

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
