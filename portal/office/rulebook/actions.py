"""Entering MXV's decisions, halts and measures."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import Http404, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.controls.comparisons import Row
from accounts.controls.tally import Tally
from portal.office.approvals.actions import ProposingFigures
from portal.office.approvals.previews import PreviewingUpload, to_preview
from portal.office.rulebook import decision_page
from portal.office.rulebook.fields import form_field
from portal.office.ui.actions import Action
from portal.office.ui.forms import DayField, ProductField, SheetField, today
from portal.office.ui.tables import Panel
from trading.markets import decision_files, decisions
from trading.markets.models import BY_TABLE, Dated, Decision, Measure
from trading.orders import measures
from trading.risk import decision_proposals


class DecisionForm(forms.Form):
    reference = forms.CharField(
        label=_("Decision"), max_length=200, help_text=_("Its number and date, or another source.")
    )
    effective_from = DayField(
        label=_("In force from"),
        initial=today,
        help_text=_(
            "A trade date. Today's applies at once. "
            "Holders are told of a margin increase when it is approved."
        ),
    )


class Drafting(Action):
    needs = "markets.add_decision"
    form_class = DecisionForm
    button = _("See what changes")

    @property
    def table(self) -> str:
        if self.kwargs["table"] not in BY_TABLE:
            raise Http404
        return str(self.kwargs["table"])

    @property
    def model(self) -> type[Dated]:
        return BY_TABLE[self.table]

    @property
    def title(self) -> str:  # type: ignore[override]
        return _("New decision: %(table)s") % {"table": self.model._meta.verbose_name_plural}

    def back(self) -> str:
        return self.list_of(self.model)


class EnterFigure(Drafting):
    explanation = _(
        "A field left empty keeps its present value. Nothing changes until a second person approves."
    )
    extra_context = {"wide": True}

    def get_form(self, form_class: Any = None) -> forms.Form:
        form = super().get_form()
        for field in self.model.own_fields():
            form.fields[field.name] = form_field(field, required=field.name in self.model.SUBJECT)
        return form

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        row = {f.name: given[f.name] for f in self.model.own_fields() if given[f.name] not in (None, "")}
        rows = {capfirst(str(self.model._meta.verbose_name)): row}
        head = {name: given[name] for name in DecisionForm.base_fields}
        decision = decisions.draft(table=self.table, rows=rows, by=self.staff, **head)
        return HttpResponseRedirect(reverse("admin:confirm_decision", args=[decision.id]))


class ImportForm(DecisionForm):
    file = SheetField()


class ImportFigures(Drafting):
    form_class = ImportForm
    explanation = _(
        "Start from the list's download, or use any table with the same headings in either language. "
        "Nothing changes until a second person approves."
    )

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return to_preview(self, PreviewFigures.purpose, given | {"table": self.table})


class PreviewFigures(PreviewingUpload):
    needs = Drafting.needs
    purpose = "preview_figures"
    panels_above_rows = 0
    title = _("Propose the decision")
    explanation = _("Once a second person approves it, it can only be replaced by a later decision.")

    @cached_property
    def reading(self) -> tuple[Decision | None, Tally]:
        """No decision, if the file gives no row."""
        options = self.upload.options
        rows, tally = decision_files.read(options["table"], day=options["effective_from"], **self.file)
        return decisions.prepare(**options, rows=rows, by=self.staff) if rows else None, tally

    def tallies(self) -> list[Tally]:
        return [self.reading[1]]

    def objection(self) -> str:
        return "" if self.reading[0] else decisions.EMPTY_DECISION().detail

    def preview_rows(self) -> list[Row]:
        decision, tally = self.reading
        return list(decision_proposals.rows(decision, tally) if decision else tally.rows())

    def details(self) -> list[Panel]:
        return [decision_page.calls(self.reading[0], self.request)] if self.reading[0] else []

    def confirm(self) -> HttpResponse:
        decision, tally = self.reading
        assert decision
        decision.save()
        return self.send(decision_proposals.draft(decision=decision, tally=tally, by=self.staff))

    def back(self) -> str:
        return reverse("admin:import_figures", args=[self.upload.options["table"]])


class Confirm(ProposingFigures):
    needs = Drafting.needs
    title = PreviewFigures.title
    explanation = PreviewFigures.explanation
    panels_above_rows = 0

    @cached_property
    def decision(self) -> Decision:
        return get_object_or_404(Decision, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        if self.decision.confirmed_at:
            return [decision_page.rows(self.decision)]
        return [decision_page.calls(self.decision, self.request)]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.rows = list(decision_proposals.rows(self.decision))
        return super().get_context_data(**kwargs)

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(decision_proposals.draft(decision=self.decision, by=self.staff))

    def back(self) -> str:
        return self.list_of(BY_TABLE[self.decision.table])


class MeasureForm(forms.Form):
    product = ProductField(everything=_("The whole market"))
    mode = forms.ChoiceField(label=_("From now on"), choices=Measure.MODES)
    cancel_orders = forms.BooleanField(label=_("Cancel every working order"), required=False)
    reason = forms.CharField(
        label=_("Reason"), max_length=200, help_text=_("Customers whose orders are cancelled are told it.")
    )


class Impose(Action):
    commits_in_steps = True
    needs = "markets.add_measure"
    form_class = MeasureForm
    title = _("Halt, restrict or resume trading")
    explanation = _(
        "It applies at once. A product follows the stricter of its own measure and the whole market's. "
        "New limits, hours and margin factors are entered as decisions."
    )
    button = _("Apply the measure")
    style = "danger"

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        count = measures.impose(**given, by=self.staff)
        return self.done(_("The measure applies. Orders being cancelled: %(count)d.") % {"count": count})

    def back(self) -> str:
        return self.list_of(Measure)
