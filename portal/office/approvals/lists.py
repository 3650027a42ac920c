"""The list of proposals."""

from django.contrib import admin

from accounts.controls.models import Proposal
from portal.office.approvals import columns as proposal_columns
from portal.office.ui import columns
from portal.office.ui.filters import period_filter
from portal.office.ui.lists import BY_ACCOUNT, Records
from portal.office.ui.tables import fields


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
