"""Lists of fee plans, monthly charges, introducers and commission statements."""

from operator import attrgetter
from typing import Any

from django.contrib import admin
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.introducers.models import Introducer, Introduction
from accounts.introducers.selectors import percent_in
from portal.office.earning import columns as own
from portal.office.ui import cells, columns
from portal.office.ui.filters import done_filter, period_filter
from portal.office.ui.forms import today
from portal.office.ui.lists import BY_ACCOUNT, OfAccounts, Records
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Panel, Table, fields, may_view, permitted
from trading.earning.models import Commission
from trading.earning.selectors import customers_in
from trading.fees.models import FeePlan, MonthlyCharge, PlanMembership, PostedCharge, Subscription
from trading.fees.selectors import price_in

SHOWN = 20
PLANS, CHARGES, INTRODUCERS = (
    "fees.change_feeplan",
    "fees.change_monthlycharge",
    "introducers.change_introducer",
)

_NAME = columns.own_page(_("name"), sort="name")
_ACCOUNTS = own.count(_("accounts"), attrgetter("accounts"))
_STATEMENT = columns.own_page(_("month"), lambda row: f"{row.month:%m/%Y}", sort="month")


class WithAccounts(Records):
    """A list of plans or charges, which accounts join for a span of days."""

    spans: str
    """The relation to those spans."""
    ordering = ["name"]
    search_fields = ["name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        running = Q(**{f"{self.spans}__last_day__gte": today()})
        counted = Count(f"{self.spans}__account", filter=running, distinct=True)
        rows: QuerySet[Any] = super().get_queryset(request).annotate(accounts=counted)
        return rows

    def accounts_of(self, row: Any) -> Table:
        spans = getattr(row, self.spans)
        newest = spans.select_related("account__customer").order_by("-last_day", "-id")[:SHOWN]
        more = cells.list_of(spans.model, **{f"{spans.field.name}__id__exact": row.id})
        return Table(_("Accounts"), [columns.ACCOUNT, *own.SPAN], list(newest), more)


@admin.register(FeePlan)
class FeePlans(WithAccounts):
    spans = "memberships"
    list_display = [_NAME, _ACCOUNTS, *fields(FeePlan, "time")]

    def links(self) -> list[Link]:
        return [
            Link(_("Add a fee plan"), reverse("admin:add_plan"), "add", PLANS, "primary"),
            Link(_("Change accounts' fee plan"), reverse("admin:put_on_plan"), "group", PLANS),
        ]

    def panels(self, request: HttpRequest, row: FeePlan) -> list[Panel]:
        actions = own.buttons_for(
            request,
            Link(_("Set a rate"), reverse("admin:set_rate", args=[row.id]), "percent", PLANS, "primary"),
            Link(_("Add accounts"), f"{reverse('admin:put_on_plan')}?plan={row.id}", "group", PLANS),
        )
        return [actions, own.rates_of(row, title=_("Rates")), self.accounts_of(row)]


@admin.register(MonthlyCharge)
class MonthlyCharges(WithAccounts):
    spans = "subscriptions"
    list_display = [
        _NAME,
        own.money(_("Amount for a month"), lambda row: price_in(charge_id=row.id, month=today()).amount),
        _ACCOUNTS,
    ]

    def links(self) -> list[Link]:
        return [
            Link(_("Add a monthly charge"), reverse("admin:add_charge"), "add", CHARGES, "primary"),
            Link(_("Charges posted"), cells.list_of(PostedCharge), "receipt_long", "fees.view_postedcharge"),
        ]

    def panels(self, request: HttpRequest, row: MonthlyCharge) -> list[Panel]:
        def act(text: object, name: str, icon: str, style: str = "") -> Link:
            return Link(text, reverse(f"admin:{name}", args=[row.id]), icon, CHARGES, style)

        actions = own.buttons_for(
            request,
            act(_("Subscribe accounts"), "subscribe", "group_add", "primary"),
            act(_("End subscriptions"), "unsubscribe", "group_remove"),
            act(_("Change the amount"), "set_charge_price", "edit"),
        )
        return [actions, own.prices_of(row, title=_("Amounts")), self.accounts_of(row)]


@admin.register(PostedCharge)
class PostedCharges(OfAccounts):
    list_display = [
        columns.ACCOUNT,
        *fields(PostedCharge, "charge"),
        own.month(_("month")),
        *fields(PostedCharge, "amount", "owed", "posted_on"),
    ]
    list_select_related = ["account__customer", "charge"]
    list_filter = ["charge", period_filter("posted_on")]


for model, name in ((PlanMembership, "plan"), (Subscription, "charge"), (Introduction, "introducer")):
    admin.site.register(
        model,
        Records,
        list_display=[columns.ACCOUNT, *fields(model, name), *own.SPAN],
        list_select_related=["account__customer", name],
        list_filter=[name, period_filter("first_day")],
        search_fields=BY_ACCOUNT,
    )


@admin.register(Introducer)
class Introducers(WithAccounts):
    spans = "introductions"
    list_display = [
        _NAME,
        *fields(Introducer, "kind", "code"),
        Column(_("share of net fees, in percent"), lambda row: wording.number(row.percent), numeric=True),
        _ACCOUNTS,
        *fields(Introducer, "is_active"),
    ]
    details = [*fields(Introducer, "login", "broker"), *own.PAYEE, own.LINK]
    list_filter = ["kind", "is_active"]
    search_fields = ["name", "=code"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows: QuerySet[Any] = super().get_queryset(request).annotate(percent=percent_in(today()))
        return rows

    def links(self) -> list[Link]:
        return [
            Link(_("Add an introducer"), reverse("admin:add_introducer"), "add", INTRODUCERS, "primary"),
            Link(_("Change accounts' introducer"), reverse("admin:introduce"), "group", INTRODUCERS),
        ]

    def panels(self, request: HttpRequest, row: Introducer) -> list[Panel]:
        change = reverse("admin:change_introducer", args=[row.id])
        report = f"{reverse('admin:earnings')}?introducer={row.id}"
        actions = own.buttons_for(
            request,
            Link(_("Change the introducer"), change, "edit", INTRODUCERS, "primary"),
            Link(
                _("Add accounts"), f"{reverse('admin:introduce')}?introducer={row.id}", "group", INTRODUCERS
            ),
            Link(_("Earnings report"), report, "monitoring", "earning.view_daytotal"),
        )
        found = [actions, own.shares_of(row), self.accounts_of(row)]
        if may_view(Commission, request):
            newest = list(row.commissions.select_related("payment").order_by("-month")[:SHOWN])
            shown = permitted([_STATEMENT, *own.AMOUNTS, own.PAID, own.PAY], request)
            found.append(Table(_("Commission statements"), shown, newest))
        return found


@admin.register(Commission)
class Commissions(Records):
    list_display = [_STATEMENT, *fields(Commission, "introducer"), *own.AMOUNTS, own.PAID, own.PAY]
    details = [
        *fields(Commission, "lots", "percent", "brought_forward", "carried_forward", "posted_on"),
        Column(_("bank reference"), lambda row: getattr(row, "payment", None)),
        Column(_("tax code"), attrgetter("introducer.tax_code")),
    ]
    list_select_related = ["introducer", "payment"]
    list_filter = [
        done_filter(_("status"), "payment", yes=_("Paid"), no=_("Unpaid")),
        period_filter("posted_on"),
    ]
    search_fields = ["introducer__name"]

    def panels(self, request: HttpRequest, row: Commission) -> list[Panel]:
        largest = list(customers_in(introducer_id=row.introducer_id, month=row.month)[:SHOWN])
        file = reverse("admin:commission_file", args=[row.id])
        return [
            own.buttons_for(request, Link(_("Download"), file, "download")),
            Table(_("Customers with the largest net fees"), own.CUSTOMER_MONTH, largest),
        ]
