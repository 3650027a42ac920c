"""The list of proposals."""

from typing import cast

from django.contrib import admin
from django.http import HttpRequest

from accounts.controls import proposals
from accounts.controls.models import Proposal
from accounts.users.models import User
from portal.office.approvals import columns as proposal_columns
from portal.office.approvals.panels import of_rows
from portal.office.ui import columns
from portal.office.ui.filters import period_filter
from portal.office.ui.lists import BY_ACCOUNT, Records
from portal.office.ui.tables import Column, Panel, fields


@admin.register(Proposal)
class Proposals(Records):
    list_display = [
        columns.ACCOUNT,
        *proposal_columns.SUMMARY,
        *fields(Proposal, "status"),
    ]
    details = proposal_columns.TERMS
    list_select_related = ["account__customer", "proposed_by"]
    list_filter = ["status", "kind", period_filter("time")]
    search_fields = [*BY_ACCOUNT, "bank_reference"]

    def get_list_display(self, request: HttpRequest) -> list[Column]:
        kinds = proposals.kinds_decided_by(cast(User, request.user))
        return [
            *super().get_list_display(request),
            *([proposal_columns.decisions_of(kinds)] if kinds else []),
        ]

    def panels(self, request: HttpRequest, row: Proposal) -> list[Panel]:
        return of_rows(proposals.rows(row))
