"""Accounts, and what their customers have been told."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.models import Delivery, Notice
from portal.office import account_page, cells, columns, search
from portal.office.admin.base import BY_ACCOUNT, Records
from portal.office.admin.filters import done_filter, period_filter
from portal.office.pages import Link
from portal.office.tables import Column, Facts, Panel, fields
from trading.risk.models import MarginCall
from trading.risk.selectors import overviews


@admin.register(Account)
class Accounts(Records):
    list_display = [
        Column(_("account"), cells.account, sort="number"),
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
            )
        ]

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Account], search_term: str
    ) -> tuple[QuerySet[Account], bool]:
        return search.matching(queryset, search_term), False

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        changelist = super().get_changelist_instance(request)
        found = overviews([account.id for account in changelist.result_list])
        for account in changelist.result_list:
            account.figures = found[account.id].valuation.figures
        return changelist

    def record(self, request: HttpRequest, row: Account) -> tuple[str, dict[str, Any]]:
        return "office/account.html", account_page.context(request, row.id)


@admin.register(MarginCall)
class MarginCalls(Records):
    list_display = [columns.ACCOUNT, *columns.MARGIN_CALL]
    list_select_related = ["account__customer"]
    list_filter = ["status", "level", period_filter("trade_date")]
    search_fields = BY_ACCOUNT


class NoticeKind(admin.SimpleListFilter):
    title = _("kind")
    parameter_name = "kind"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(name, str(kind.subject)) for name, kind in kinds.BY_NAME.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Notice]) -> QuerySet[Notice]:
        return queryset.filter(kind=self.value()) if self.value() else queryset


@admin.register(Notice)
class Notices(Records):
    list_display = [columns.ACCOUNT, *columns.NOTICE]
    list_select_related = ["account__customer", "delivery"]
    list_filter = [done_filter(_("e-mail"), "delivery__sent_at", yes=_("Sent"), no=_("Not sent")), NoticeKind]
    search_fields = BY_ACCOUNT

    def panels(self, request: HttpRequest, row: Notice) -> list[Panel]:
        due = Column(_("next attempt"), lambda d: None if d.sent_at else wording.moment(d.due_at))
        shown = [*fields(Delivery, "address", "sent_at", "attempts"), due, *fields(Delivery, "error")]
        return [Facts(_("Delivery"), shown, row.delivery)]
