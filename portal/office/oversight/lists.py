"""Lists of audit events, breaks and trade corrections."""

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from accounts.controls import audit
from accounts.controls.models import AuditEvent
from accounts.core.sheets import writing
from accounts.customers.models import Account
from accounts.users.models import User
from portal.api.files import download
from portal.office.oversight import audit_columns
from portal.office.oversight.columns import BREAK
from portal.office.ui import cells, columns
from portal.office.ui.filters import done_filter, period_filter
from portal.office.ui.lists import Records
from portal.office.ui.tables import Column, Panel, Table, account_column, fields
from trading.orders.execution.corrections_export import correction_rows
from trading.orders.models import Break, Correction


@admin.register(AuditEvent)
class AuditTrail(Records):
    list_display = [*audit_columns.EVENT, *fields(AuditEvent, "account")]
    list_select_related = ["by", "account__customer"]
    list_filter = ["subject", "verb", period_filter("time")]
    search_fields = ["name"]
    search_help_text = _("An account number or a username, in full")

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[AuditEvent], search_term: str
    ) -> tuple[QuerySet[AuditEvent], bool]:
        if not (typed := search_term.strip()):
            return queryset, False
        if account := Account.objects.filter(number=typed.upper()).first():
            return queryset.filter(audit.about(account)), False
        if login := User.objects.filter(username=typed).first():
            return queryset.filter(audit.by_or_about(login)), False
        return queryset.none(), False

    def panels(self, request: HttpRequest, row: AuditEvent) -> list[Panel]:
        return [Table(_("Before and after"), audit_columns.CHANGE, audit_columns.changes(row))]


@admin.register(Break)
class Breaks(Records):
    list_display = BREAK
    details = fields(Break, "last_time", "evidence", "resolved_by", "resolution")
    list_select_related = ["order", "account__customer"]
    list_filter = [done_filter(_("status"), "resolved_by", yes=_("Resolved"), no=_("Unresolved")), "kind"]


@admin.register(Correction)
class Corrections(Records):
    list_display = [
        columns.own_page(_("kind"), sort="kind"),
        account_column(_("account"), lambda row: row.order.account),
        Column(_("fill"), lambda row: row.fill and cells.trade(row.fill)),
        *fields(Correction, "quantity", "price", "moved_to", "time"),
    ]
    details = fields(Correction, "order", "refers_to", "reason", "by")
    list_select_related = ["order__account__customer", "fill__account", "moved_to__customer", "by"]
    list_filter = ["kind", period_filter("time")]
    search_fields = ["order__account__number", "fill__contract"]
    export_label = _("Report for MXV")

    def export(self, request: HttpRequest, rows: QuerySet[Correction]) -> HttpResponse:
        sheets = {str(self.export_label): correction_rows(rows.order_by("id"))}
        return download("trade-corrections.xlsx", writing.write(sheets))
