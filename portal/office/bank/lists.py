"""Bank statements, and the lines that they and the webhook bring."""

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.funding.bank.reports import Report
from accounts.funding.models import BankLine, BankStatement
from portal.office.bank import columns as bank_columns
from portal.office.ui import cells, columns
from portal.office.ui.filters import period_filter
from portal.office.ui.lists import BY_ACCOUNT, Records
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Panel, fields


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
        *fields(BankLine, "finding", "resembles", "source"),
        Column(_("bank statement"), lambda row: row.statement and cells.link(row.statement)),
        Column(_("same transfer as"), lambda row: row.twin and cells.link(row.twin)),
        Column(_("deposit"), lambda row: row.deposit and cells.link(row.deposit)),
        *fields(BankLine, "clock", "balance", "time", "decided_at", "decided_by", "reason"),
    ]
    list_select_related = ["account__customer"]
    list_filter = ["status", "source", period_filter("date")]
    search_fields = [*BY_ACCOUNT, "reference", "memo"]
    search_help_text = _("Account, bank reference or memo")

    def links(self) -> list[Link]:
        return [_upload()]


@admin.register(BankStatement)
class BankStatements(Records):
    list_display = [
        columns.own_page(_("file"), cells.prose),
        *fields(BankStatement, "imported_at", "uploaded_by"),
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
        return bank_columns.report_panels(Report.load(row.report))
