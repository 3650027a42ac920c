"""Importing existing customers from spreadsheets."""

from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row
from accounts.controls.models import Proposal
from accounts.controls.tally import Tally
from accounts.core import wording
from accounts.customers.models import Account
from accounts.onboarding.models import Move
from portal.api.files import download
from portal.office.approvals.previews import Previewing
from portal.office.ui import cells
from portal.office.ui.actions import Action
from portal.office.ui.forms import SheetField
from portal.office.ui.tables import Column, Facts, Panel, Table
from trading.settlement.customer_import import columns, importing, proposing
from trading.settlement.customer_import.planning import Plan
from trading.settlement.customer_import.reasons import FILE_NAMES

NEEDS = "onboarding.add_move"

_LINE = Column(_("line"), lambda row: row.line or None)
_FAULT = [
    Column(_("file"), lambda fault: FILE_NAMES[fault.file]),
    _LINE,
    Column(_("fault"), lambda fault: cells.prose(fault.refusal.detail)),
]
_SUMS = [
    Column(_("New accounts"), lambda plan: wording.number(len(plan.new))),
    Column(_("Their cash"), lambda plan: wording.vnd(plan.cash)),
    Column(_("Lots"), lambda plan: wording.number(sum(abs(each.lots) for _mover, each in plan.holdings))),
    Column(_("Already moved in"), lambda plan: wording.number(len(plan.skipped))),
]
_MOVER = [
    _LINE,
    Column(_("name"), lambda mover: mover.application.name),
    Column(_("account"), lambda mover: mover.application.number or _("A new number")),
    Column(_("identity number"), lambda mover: mover.application.id_number),
    Column(_("e-mail"), lambda mover: mover.application.email),
    Column(_("bank account"), lambda m: f"{m.application.bank_name} {m.application.bank_account_number}"),
    Column(_("cash"), lambda mover: wording.vnd(mover.cash), numeric=True),
]


class OptionalSheetField(SheetField):
    def clean(self, data: Any, initial: Any = None) -> Any:
        return super().clean(data, initial) if data else None


class FilesForm(forms.Form):
    customers = SheetField(label=_("Customers"))
    positions = OptionalSheetField(label=_("Positions"), required=False)


class Upload(Action):
    needs = NEEDS
    template_name = "office/move_upload.html"
    form_class = FilesForm
    title = _("Move customers in")
    explanation = _(
        "Bring existing customers with their cash and open positions, as they stood at the last day close "
        "of the old system. You will see a preview first."
    )
    button = _("Preview")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        draft = importing.upload(by=self.staff, **given)
        return HttpResponseRedirect(reverse("admin:confirm_move", args=[draft.id]))

    def back(self) -> str:
        return self.list_of(Account)


class Confirm(Previewing):
    needs = NEEDS
    title = _("Move customers in")
    explanation = _(
        "This is a preview, and a second person must approve it. Check the cash against the bank and the "
        "prices against the market: the ledger cannot be changed, and margin is watched at once. Customers "
        "get in by resetting their password."
    )

    @cached_property
    def move(self) -> Move:
        return get_object_or_404(Move.objects.only("id"), id=self.kwargs["id"])

    @cached_property
    def plan(self) -> Plan:
        return importing.preview(move_id=self.move.id, decimal_mark=self.decimal_mark)

    @cached_property
    def draft(self) -> Proposal:
        return proposing.draft(
            move_id=self.move.id, plan=self.plan, decimal_mark=self.decimal_mark, by=self.staff
        )

    @property
    def job_title(self) -> str:
        return f"{self.button if self.request.method == 'POST' else _('Preview')}: {self.title}"

    def is_long(self) -> bool:
        return importing.is_large(move_id=self.move.id)

    def tallies(self) -> list[Tally]:
        return list(self.plan.tallies.values())

    def objection(self) -> str:
        faulty = _("Nobody is moved in while any line is faulty. Correct the files and send them again.")
        return str(faulty) if self.plan.faults else ""

    def preview_rows(self) -> list[Row]:
        return [] if self.plan.faults else proposals.rows(self.draft)

    def details(self) -> list[Panel]:
        if self.plan.faults:
            return [Table(_("Faults"), _FAULT, self.plan.faults)]
        new = [Table(_("New accounts"), _MOVER, self.plan.new)] if self.plan.new else []
        return [Facts("", _SUMS, self.plan), *new]

    def confirm(self) -> HttpResponse:
        return self.send(self.draft)

    def back(self) -> str:
        return reverse("admin:move_in")


def template(request: HttpRequest, name: str) -> HttpResponse:
    if not request.user.has_perm(NEEDS):
        raise PermissionDenied
    if name not in columns.FILES:
        raise Http404
    return download(f"{name}.xlsx", columns.template(columns.FILES[name]))
