"""Lists of ledger entries and the member's transfers."""

from typing import Any

from django.contrib import admin
from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.ledger.models import Entry, Posting
from portal.office.ui import cells, columns
from portal.office.ui.filters import period_filter
from portal.office.ui.lists import Records
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Panel, Table, account_column, fields
from trading.settlement.models import Transfer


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


@admin.register(Transfer)
class Transfers(Records):
    list_display = fields(Transfer, "kind", "amount", "reference", "time", "by")
    list_select_related = ["by"]
    list_filter = ["kind", period_filter("time")]

    def links(self) -> list[Link]:
        return [
            Link(
                _("Record a transfer"), reverse("admin:transfer"), "add", "settlement.add_transfer", "primary"
            )
        ]
