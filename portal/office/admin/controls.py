"""Proposals and the audit trail."""

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts.controls import audit
from accounts.controls.models import AuditEvent, Proposal
from accounts.customers.models import Account
from accounts.users.models import User
from portal.office import audit_columns, columns, proposal_columns
from portal.office.admin.base import BY_ACCOUNT, Records
from portal.office.admin.filters import period_filter
from portal.office.tables import Panel, Table, fields


@admin.register(Proposal)
class Proposals(Records):
    list_display = [
        columns.ACCOUNT,
        *proposal_columns.SUMMARY,
        *fields(Proposal, "status"),
        proposal_columns.DECISIONS,
    ]
    details = proposal_columns.TERMS
    list_select_related = ["account__customer", "proposed_by"]
    list_filter = ["status", "kind", period_filter("time")]
    search_fields = [*BY_ACCOUNT, "bank_reference"]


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
