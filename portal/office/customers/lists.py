"""Lists of accounts, their notes and changes of details, notices, their deliveries, and applications."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet, Value
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.customers import identity
from accounts.customers.models import Account, DetailChange, Note
from accounts.notices import kinds
from accounts.notices.models import Delivery, Notice
from accounts.onboarding.models import Application
from portal.office.customers import account_page, application_page
from portal.office.customers.columns import DELIVERED_NOTICE, DELIVERY, DETAIL_CHANGE, NOTE, NOTICE
from portal.office.ui import cells, columns, search
from portal.office.ui.filters import FROM, TO, done_filter, period_filter
from portal.office.ui.lists import BY_ACCOUNT, OfAccounts, Records
from portal.office.ui.pages import Link
from portal.office.ui.search import Unaccented
from portal.office.ui.tables import Panel, Table, account_column, fields
from trading.outreach.selectors import undeliverable_addresses
from trading.risk.selectors import overviews


@admin.register(Account)
class Accounts(Records):
    list_display = [
        account_column(_("account"), lambda row: row, "number"),
        *fields(Account, "status"),
        columns.BALANCE,
        columns.UNREALIZED,
        columns.EQUITY,
        columns.REQUIRED,
        columns.RATIO,
        columns.AVAILABLE,
    ]
    list_select_related = ["customer"]
    list_filter = ["status", "customer__kind"]
    search_fields = ["number"]
    search_help_text = _("Name, account or identity number")

    def links(self) -> list[Link]:
        return [
            Link(
                _("Open an account"), reverse("admin:open"), "person_add", "customers.add_account", "primary"
            ),
            Link(_("Move customers in"), reverse("admin:move_in"), "group_add", "onboarding.add_move"),
            Link(_("Staff notes"), cells.list_of(Note), "sticky_note_2", "customers.view_note"),
            Link(
                _("Changes of details"), cells.list_of(DetailChange), "history", "customers.view_detailchange"
            ),
        ]

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Account], search_term: str
    ) -> tuple[QuerySet[Account], bool]:
        return search.matching(queryset, search_term), False

    def prepare(self, rows: Sequence[Any]) -> None:
        found = overviews([account.id for account in rows])
        for account in rows:
            account.figures = found[account.id].valuation.figures

    def record(self, request: HttpRequest, row: Account) -> tuple[str, dict[str, Any]]:
        return "office/account.html", account_page.context(request, row.id)


@admin.register(Note)
class Notes(OfAccounts):
    list_display = [columns.ACCOUNT, *NOTE]
    list_select_related = ["account__customer", "by"]
    list_filter = [period_filter("time")]


@admin.register(DetailChange)
class DetailChanges(OfAccounts):
    list_display = [columns.ACCOUNT, *DETAIL_CHANGE]
    details = fields(DetailChange, "reason")
    list_select_related = ["account__customer", "by", "approved_by"]
    list_filter = ["detail", period_filter("time")]


class NoticeKind(admin.SimpleListFilter):
    title = _("kind")
    parameter_name = "kind"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return list({kind.name: str(kind.subject) for kind in reversed(kinds.ALL.values())}.items())

    def queryset(self, request: HttpRequest, queryset: QuerySet[Notice]) -> QuerySet[Notice]:
        return queryset.filter(kind=self.value()) if self.value() else queryset


@admin.register(Notice)
class Notices(Records):
    list_display = [columns.ACCOUNT, *NOTICE]
    list_select_related = ["account__customer"]
    list_filter = [NoticeKind]
    search_fields = BY_ACCOUNT

    def get_queryset(self, request: HttpRequest) -> QuerySet[Notice]:
        return super().get_queryset(request).prefetch_related("deliveries")

    def panels(self, request: HttpRequest, row: Notice) -> list[Panel]:
        return [Table(_("Deliveries"), DELIVERY, list(row.deliveries.all()))]


class AddressToMend(admin.SimpleListFilter):
    title = _("address")
    parameter_name = "to_mend"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("yes", _("Undeliverable addresses"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Delivery]) -> QuerySet[Delivery]:
        return queryset.filter(id__in=undeliverable_addresses().values("id")) if self.value() else queryset


@admin.register(Delivery)
class Deliveries(Records):
    list_display = [*DELIVERED_NOTICE, *DELIVERY]
    list_select_related = ["notice__account__customer"]
    list_filter = [
        done_filter(_("status"), "sent_at", yes=_("Sent"), no=_("Not sent")),
        "channel",
        AddressToMend,
    ]
    search_fields = ["notice__account__number", "address"]


@admin.register(Application)
class Applications(Records):
    list_display = [*application_page.SUMMARY, *fields(Application, "account")]
    list_select_related = ["account__customer"]
    list_filter = ["status", "kind", period_filter("submitted_at")]
    search_fields = ["name"]
    search_help_text = _("Name, identity number or e-mail")

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        """Allow only the list's own filters.

        A filter on any field could be used to guess the password's hash.
        """
        return lookup.partition("__")[0] in ("status", "kind", "days", FROM, TO) or lookup == "account"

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
