"""Deposits, withdrawals and the ledger."""

from typing import Any

from django.contrib import admin
from django.db.models import Count, Prefetch, QuerySet, Sum
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.funding.models import Adjustment, Deposit, PaymentList, Withdrawal
from accounts.ledger.models import Entry, Posting
from portal.office import cells, columns
from portal.office.admin.base import BY_ACCOUNT, Records
from portal.office.admin.filters import done_filter, period_filter
from portal.office.pages import Link
from portal.office.tables import Column, Panel, Table, account_column, buttons, fields


@admin.register(Deposit)
class Deposits(Records):
    list_display = [columns.ACCOUNT, *columns.DEPOSIT]
    list_select_related = ["account__customer", "confirmed_by"]
    list_filter = [period_filter("time")]
    search_fields = [*BY_ACCOUNT, "bank_reference"]

    def links(self) -> list[Link]:
        return [
            Link(
                _("Confirm a deposit"), reverse("admin:deposit"), "savings", "funding.add_deposit", "primary"
            )
        ]


@admin.register(Withdrawal)
class Withdrawals(Records):
    list_display = [columns.ACCOUNT, *columns.WITHDRAWAL]
    details = [
        *fields(Withdrawal, "decided_at", "decided_by", "reason"),
        Column(_("payment list"), lambda row: row.payment_list and cells.link(row.payment_list)),
    ]
    list_select_related = ["account__customer"]
    list_filter = [
        "status",
        done_filter(_("payment list"), "payment_list", yes=_("On a list"), no=_("On no list")),
        period_filter("time"),
    ]
    search_fields = BY_ACCOUNT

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
        return [_list_payments()]

    def panels(self, request: HttpRequest, row: PaymentList) -> list[Panel]:
        listed = list(row.withdrawals.select_related("account__customer").order_by("id"))
        return [Table(_("Withdrawals"), [columns.ACCOUNT, *columns.PAYMENT], listed)]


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


def _customers_side(entry: Entry) -> Posting | None:
    return next((posting for posting in entry.postings.all() if posting.account_id), None)


_POSTING = [
    *fields(Posting, "book", "account"),
    Column(_("debit"), lambda row: wording.vnd(-row.amount) if row.amount < 0 else None, numeric=True),
    Column(_("credit"), lambda row: wording.vnd(row.amount) if row.amount > 0 else None, numeric=True),
]


@admin.register(Entry)
class Entries(Records):
    list_display = [
        columns.own_page(_("ledger entry"), lambda row: f"#{row.id}"),
        *fields(Entry, "kind"),
        account_column(_("account"), lambda row: p.account if (p := _customers_side(row)) else None),
        Column(_("amount"), lambda row: (p := _customers_side(row)) and cells.gain(p.amount), numeric=True),
        *fields(Entry, "time", "book_date"),
    ]
    details = fields(Entry, "source")
    list_filter = ["kind", period_filter("book_date")]
    search_fields = ["postings__account__number"]
    search_help_text = _("Account number")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Entry]:
        postings = Posting.objects.select_related("account__customer").order_by("amount")
        return super().get_queryset(request).prefetch_related(Prefetch("postings", postings))

    def record(self, request: HttpRequest, row: Entry) -> tuple[str, dict[str, Any]]:
        template, context = super().record(request, row)
        return template, context | {"title": f"#{row.id}"}

    def panels(self, request: HttpRequest, row: Entry) -> list[Panel]:
        return [Table(_("Postings"), _POSTING, list(row.postings.all()))]
