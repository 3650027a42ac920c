"""Bank statements, and the lines that they and the webhook bring."""

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.funding.bank.reports import Report
from accounts.funding.models import BankDebit, BankEntry, BankLine, BankStatement
from accounts.ledger.models import Entry
from portal.office.bank import columns as bank_columns
from portal.office.bank.report import comparison_panels, report_panels
from portal.office.money.columns import PAYMENT
from portal.office.ui import cells, columns
from portal.office.ui.filters import period_filter
from portal.office.ui.lists import BY_ACCOUNT, Records
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Panel, Table, fields, may_view


def _upload() -> Link:
    url = reverse("admin:upload_statement")
    return Link(_("Import a bank statement"), url, "upload_file", "funding.add_bankstatement", "primary")


@admin.register(BankLine)
class BankLines(Records):
    list_display = [
        *bank_columns.TRANSFER,
        *fields(BankLine, "account"),
        bank_columns.STATUS,
        bank_columns.DECISIONS,
    ]
    details = [
        *fields(BankLine, "payer", "payer_account", "finding", "resembles", "source"),
        Column(_("reported by"), lambda row: ", ".join(map(str, row.calls.exclude(supplier="")))),
        Column(_("bank statement"), lambda row: row.statement and cells.link(row.statement)),
        Column(_("same transfer as"), lambda row: row.twin and cells.link(row.twin)),
        Column(_("deposit"), lambda row: row.deposit and cells.link(row.deposit)),
        *fields(BankLine, "clock", "balance", "time", "decided_at", "decided_by", "reason"),
    ]
    list_select_related = ["account__customer"]
    list_filter = ["status", "source", period_filter("date")]
    search_fields = [*BY_ACCOUNT, "reference", "memo", "payer"]
    search_help_text = _("Account, bank reference or memo")

    def links(self) -> list[Link]:
        return [_upload()]


@admin.register(BankStatement)
class BankStatements(Records):
    list_display = [
        columns.own_page(_("file"), cells.prose),
        *fields(BankStatement, "first_day", "last_day", "closing_balance", "imported_at", "uploaded_by"),
    ]
    list_select_related = ["uploaded_by"]
    list_filter = [period_filter("imported_at")]
    search_fields = ["name"]
    search_help_text = _("File name")

    def get_queryset(self, request: HttpRequest) -> QuerySet[BankStatement]:
        return super().get_queryset(request).exclude(imported_at=None).defer("content", "report")

    def links(self) -> list[Link]:
        waiting = cells.list_of(BankLine, status__exact=BankLine.Status.WAITING)
        return [_upload(), Link(_("Waiting bank lines"), waiting, "inbox", "funding.view_bankline")]

    def panels(self, request: HttpRequest, row: BankStatement) -> list[Panel]:
        sums, *tables = report_panels(Report.load(row.report))
        comparison = comparison_panels(of=row) if may_view(Entry, request) else []
        return [sums, *comparison, *tables]


@admin.register(BankDebit)
class BankDebits(Records):
    list_display = [*bank_columns.DEBIT, bank_columns.STATUS, bank_columns.DEBIT_DECISIONS]
    details = [
        Column(_("bank statement"), lambda row: cells.link(row.statement)),
        *fields(
            BankDebit, "payee", "payee_account", "clock", "balance", "decided_at", "decided_by", "reason"
        ),
    ]
    list_filter = ["status", "finding", period_filter("date")]
    search_fields = ["reference", "memo", "payee"]
    search_help_text = _("Bank reference, memo or payee")

    def panels(self, request: HttpRequest, row: BankDebit) -> list[Panel]:
        paid = [each.withdrawal for each in row.payouts.select_related("withdrawal__account__customer")]
        return [Table(_("Withdrawals"), [columns.ACCOUNT, *PAYMENT], paid)] if paid else []


@admin.register(BankEntry)
class BankEntries(Records):
    list_display = [
        columns.own_page(_("bank entry")),
        *fields(BankEntry, "kind", "amount", "account"),
        Column(_("reason"), lambda row: cells.prose(row.reason)),
        *fields(BankEntry, "time", "approved_by"),
    ]
    details = [
        Column(_("bank line"), lambda row: row.line and cells.link(row.line)),
        Column(_("bank debit"), lambda row: row.debit and cells.link(row.debit)),
    ]
    list_select_related = ["account__customer", "approved_by"]
    list_filter = ["kind", period_filter("time")]

    def links(self) -> list[Link]:
        url = reverse("admin:bank_entry")
        return [
            Link(_("Book interest, a charge or own money"), url, "add", "funding.add_bankentry", "primary")
        ]
