"""Applications for an account."""

from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet, Value
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts.customers import identity
from accounts.onboarding.models import Application
from portal.office import application_page
from portal.office.admin.base import Records
from portal.office.admin.filters import period_filter
from portal.office.search import Unaccented
from portal.office.tables import fields


@admin.register(Application)
class Applications(Records):
    list_display = [*application_page.SUMMARY, *fields(Application, "account")]
    list_select_related = ["account__customer"]
    list_filter = ["status", "kind", period_filter("submitted_at")]
    search_fields = ["name"]
    search_help_text = _("Name, identity number or e-mail")

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        """Django lets an address filter by any field, which would spell out the password's hash."""
        return lookup.partition("__")[0] in ("status", "kind", "days")

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Application], search_term: str
    ) -> tuple[QuerySet[Application], bool]:
        typed = search_term.strip()
        found = (
            Q(plain_name__contains=Unaccented(Value(typed)))
            | Q(id_number=identity.normalize(typed))
            | Q(email__iexact=typed)
        )
        return queryset.alias(plain_name=Unaccented("name")).filter(found) if typed else queryset, False

    def record(self, request: HttpRequest, row: Application) -> tuple[str, dict[str, Any]]:
        return "office/application.html", application_page.context(request, row)
