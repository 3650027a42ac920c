"""Importing a bank statement, and deciding on the lines that it leaves."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminFileFieldWidget

from accounts.core import sheets, wording
from accounts.funding.bank import importing, lines
from accounts.funding.bank.matching import told
from accounts.funding.bank.reports import Outcome, Report
from accounts.funding.bank.suggestions import Ground, Suggestion, suggest
from accounts.funding.bank_files.reading import read_statement
from accounts.funding.models import BankLine, BankStatement
from portal.office.approvals.actions import Proposing
from portal.office.bank import columns as bank_columns
from portal.office.bank.report import report_panels
from portal.office.money.actions import DepositForm
from portal.office.ui.actions import Action
from portal.office.ui.tables import Facts, Panel, fields
from trading.treasury import approvals

SMALL_FILE_BYTES, FEW_LINES = 32 * 1024, 100
"""A larger statement is read by the worker, and one with more lines is imported by it."""


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Statement file"),
        allow_empty_file=True,
        widget=UnfoldAdminFileFieldWidget,
        help_text=_("XLSX, XLS, CSV, MT940 or camt.053, as the bank exports it. At most 5 MB."),
    )


class Upload(Action):
    needs = "funding.add_bankstatement"
    form_class = UploadForm
    title = _("Import a bank statement")
    explanation = _("You will see what it holds before anything is credited. Statements may overlap.")
    button = _("Preview")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        file = given["file"]
        data = file.read(sheets.MAX_BYTES + 1)
        is_slow_to_read = SMALL_FILE_BYTES < len(data) <= sheets.MAX_BYTES
        keep = importing.keep_statement if is_slow_to_read else importing.upload_statement
        draft = keep(name=file.name, data=data, by=self.staff)
        return HttpResponseRedirect(reverse("admin:import_statement", args=[draft.id]))

    def back(self) -> str:
        return self.list_of(BankStatement)


class Import(Action):
    commits_in_steps = True
    needs = "funding.add_bankstatement"
    template_name = "office/bank_preview.html"
    title = _("Import a bank statement")
    explanation = _(
        "This is a preview. Importing credits the matched lines at once and queues those left for staff."
    )
    button = _("Import")

    @cached_property
    def statement(self) -> BankStatement:
        return get_object_or_404(BankStatement, id=self.kwargs["id"])

    @property
    def job_title(self) -> str:
        title = self.title if self.request.method == "POST" else _("Preview")
        return f"{title}: {self.statement.name}"

    def is_long(self) -> bool:
        data = bytes(self.statement.content)
        if len(data) > SMALL_FILE_BYTES:
            return True
        return self.request.method == "POST" and len(read_statement(data).movements) > FEW_LINES

    def panels(self) -> list[Panel]:
        return report_panels(importing.preview_statement(data=bytes(self.statement.content)))

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        report = importing.import_statement(statement_id=self.statement.id, by=self.staff)
        if self.job and self.job.attempts > 1:  # This attempt skipped what an earlier one had recorded.
            self.statement.refresh_from_db()
            report = Report.load(self.statement.report)
        counts = report.counts()
        summary = _("Credited: %(matched)d. Left for staff: %(unmatched)d. Skipped: %(duplicate)d.")
        return self.done(
            summary % {each.value: counts[each] for each in Outcome}, self.page_of(self.statement)
        )

    def back(self) -> str:
        return reverse("admin:upload_statement")


class OnLine(Action):
    needs = "funding.change_bankline"

    @cached_property
    def line(self) -> BankLine:
        return get_object_or_404(BankLine, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        shown = [
            *fields(BankLine, "date", "clock", "amount", "reference", "source", "payer", "payer_account"),
            bank_columns.STATUS,
            *fields(BankLine, "finding", "resembles", "reason", "memo"),
        ]
        return [Facts(_("Bank line"), shown, self.line, omit_empty=True)]

    def back(self) -> str:
        queue = self.list_of(BankLine)
        return f"{queue}?status__exact={BankLine.Status.WAITING}"


class AssignForm(DepositForm):
    amount = bank_reference = None  # type: ignore[assignment]


class Assign(Proposing, OnLine):
    template_name = "office/bank_assign.html"
    form_class = AssignForm
    title = _("Assign a bank line")
    explanation = _("Assign it only once you know who sent it. It is credited once a second person approves.")
    button = _("Send for approval")

    @cached_property
    def suggestions(self) -> list[tuple[Suggestion, list[str]]]:
        if not self.staff.has_perm("customers.view_account"):
            return []
        [found] = suggest([told(self.line)])
        return [(each, [str(Ground(ground).label) for ground in each.grounds]) for each in found]

    def get_initial(self) -> dict[str, Any]:
        return {"account": self.line.account or ""}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        terms = {"account_id": given["account"].id, "separate": given["separate"]}
        return self.proposed(approvals.propose_assignment(line_id=self.line.id, by=self.staff, **terms))


class SetAsideForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"), max_length=200, help_text=_("Such as sent back, or already credited.")
    )


class SetAside(OnLine):
    form_class = SetAsideForm
    title = _("Set a bank line aside")
    explanation = _("Nothing is credited. The line leaves the queue, and can still be assigned later.")
    button = _("Set aside this line")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        lines.set_line_aside(line_id=self.line.id, by=self.staff, **given)
        return self.done(
            _("The line of %(amount)s is set aside.") % {"amount": wording.vnd(self.line.amount)}
        )
