"""Lists of deposits, withdrawals, payment lists and adjustments."""

from typing import Any

from django.contrib import admin
from django.db.models import Count, QuerySet, Sum
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.controls import brokers
from accounts.core import wording
from accounts.funding.bank.payouts import never_paid
from accounts.funding.models import Adjustment, Deposit, DepositMove, PaymentList, Withdrawal
from portal.office.money.columns import DEPOSIT, PAYMENT, WITHDRAWAL, instruction
from portal.office.ui import cells, columns
from portal.office.ui.filters import done_filter, period_filter
from portal.office.ui.lists import BY_ACCOUNT, Records
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Panel, Table, buttons, fields


@admin.register(Deposit)
class Deposits(Records):
    list_display = [
        columns.ACCOUNT,
        *DEPOSIT,
        buttons(
            "funding.add_depositmove",
            lambda row: cells.button(_("Move"), reverse("admin:move_deposit", args=[row.id])),
        ),
    ]
    list_select_related = ["account__customer", "confirmed_by"]
    list_filter = [period_filter("time")]
    search_fields = [*BY_ACCOUNT, "bank_reference"]

    def panels(self, request: HttpRequest, row: Deposit) -> list[Panel]:
        moves = list(brokers.visible(row.moves.all(), request.user))
        shown = fields(DepositMove, "account", "reason", "time", "approved_by")
        return [Table(_("Deposit moved"), shown, moves)] if moves else []

    def links(self) -> list[Link]:
        return [
            Link(
                _("Confirm a deposit"), reverse("admin:deposit"), "savings", "funding.add_deposit", "primary"
            )
        ]


class AtBank(admin.SimpleListFilter):
    title = _("bank debit")
    parameter_name = "at_bank"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("missing", _("Withdrawals never seen at the bank"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(id__in=never_paid().values("id")) if self.value() else queryset


@admin.register(Withdrawal)
class Withdrawals(Records):
    list_display = [columns.ACCOUNT, *WITHDRAWAL]
    details = [
        *fields(Withdrawal, "decided_at", "decided_by", "reason"),
        Column(_("payment list"), lambda row: row.payment_list and cells.link(row.payment_list)),
    ]
    list_select_related = ["account__customer"]
    list_filter = [
        "status",
        done_filter(_("payment list"), "payment_list", yes=_("On a list"), no=_("On no list")),
        AtBank,
        period_filter("time"),
    ]
    search_fields = BY_ACCOUNT

    def panels(self, request: HttpRequest, row: Withdrawal) -> list[Panel]:
        return [] if brokers.is_confined(request.user) else [*instruction(row)]

    def links(self) -> list[Link]:
        return [_list_payments()]


def _list_payments() -> Link:
    url = reverse("admin:list_payments")
    return Link(_("Make a payment list"), url, "checklist", "funding.add_paymentlist", "primary")


@admin.register(PaymentList)
class PaymentLists(Records):
    list_display = [
        columns.own_page(_("payment list")),
        Column(_("withdrawals"), lambda row: row.count, numeric=True),
        Column(_("amount"), lambda row: wording.vnd(row.total), numeric=True),
        *fields(PaymentList, "time", "made_by"),
        buttons("", lambda row: cells.button(_("Download"), reverse("admin:payment_file", args=[row.id]))),
    ]
    list_select_related = ["made_by"]
    list_filter = [period_filter("time")]

    def get_queryset(self, request: HttpRequest) -> Any:
        return (
            super()
            .get_queryset(request)
            .annotate(count=Count("withdrawals"), total=Sum("withdrawals__amount"))
        )

    def links(self) -> list[Link]:
        url = reverse("admin:payment_template")
        return [
            _list_payments(),
            Link(_("The bank's template"), url, "upload_file", "funding.add_paymentlist"),
        ]

    def panels(self, request: HttpRequest, row: PaymentList) -> list[Panel]:
        listed = list(row.withdrawals.select_related("account__customer").order_by("id"))
        return [Table(_("Withdrawals"), [columns.ACCOUNT, *PAYMENT], listed)]


@admin.register(Adjustment)
class Adjustments(Records):
    list_display = [
        columns.ACCOUNT,
        columns.own_page(_("adjustment")),
        Column(_("amount"), lambda row: cells.gain(row.amount), numeric=True, sort="amount"),
        Column(_("reason"), lambda row: cells.prose(row.reason)),
        *fields(Adjustment, "time", "approved_by"),
    ]
    details = fields(Adjustment, "against")
    list_select_related = ["account__customer", "approved_by"]
    list_filter = [period_filter("time")]
    search_fields = BY_ACCOUNT
