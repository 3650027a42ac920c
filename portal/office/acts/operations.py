"""Resolving a break."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from portal.office import columns
from portal.office.acts.base import Act
from portal.office.tables import Facts, Panel, fields
from trading.orders.breaks import resolve_break
from trading.orders.models import Break


class ResolutionForm(forms.Form):
    resolution = forms.CharField(
        label=_("What was found, and what was done"), max_length=2000, widget=forms.Textarea({"rows": 4})
    )


class Resolve(Act):
    needs = "orders.change_break"
    form_class = ResolutionForm
    title = _("Resolve a break")
    explanation = _("This records your note. It changes no order, position or balance.")
    button = _("Mark as resolved")

    @cached_property
    def found(self) -> Break:
        return get_object_or_404(Break, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [Facts(_("Break"), [*columns.BREAK, *fields(Break, "evidence")], self.found)]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        resolve_break(break_id=self.found.id, by=self.staff, **given)
        self.found.refresh_from_db()
        if self.found.resolution == given["resolution"]:
            return self.done(str(_("The break is resolved.")))
        messages.warning(self.request, _("This break was already resolved, so your note was not kept."))
        return HttpResponseRedirect(self.page_of(self.found))

    def back(self) -> str:
        return self.list_of(Break)
