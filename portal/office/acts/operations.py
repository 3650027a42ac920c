"""Resolving a break, and giving a day close the prices that it waits for."""

from contextlib import suppress
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from kombu.exceptions import OperationalError

from accounts.core import wording
from portal.office import columns
from portal.office.acts.base import Act
from portal.office.tables import Facts, Panel, fields
from portal.office.typed import PriceField
from trading.markets import prices
from trading.orders.breaks import resolve_break
from trading.orders.models import Break
from trading.settlement import closing, tasks
from trading.settlement.models import DayClose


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


class PricesForm(forms.Form):
    def __init__(self, *, contracts: list[str], **options: Any) -> None:
        super().__init__(**options)
        marks = {code: quote.mark for code, quote in prices.latest(contracts).items()}
        for code in contracts:
            mark = marks.get(code)
            hint = "" if mark is None else _("Last price: %(price)s") % {"price": wording.number(mark)}
            self.fields[code] = PriceField(label=code, required=False, help_text=hint)

    def clean(self) -> dict[str, Any]:
        given = {code: price for code, price in self.cleaned_data.items() if price is not None}
        if not self.fields:
            raise forms.ValidationError(_("This day close no longer waits for any price."))
        if not given and not self.errors:
            raise forms.ValidationError(_("Enter at least one price."))
        return given


class EnterPrices(Act):
    needs = "settlement.change_dayclose"
    form_class = PricesForm
    title = _("Enter settlement prices")
    explanation = _("Use the prices that MXV published. One that a statement has used cannot be changed.")
    button = _("Record the prices")

    @cached_property
    def close(self) -> DayClose:
        return get_object_or_404(DayClose, id=self.kwargs["id"])

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"contracts": self.close.missing_prices}

    def panels(self) -> list[Panel]:
        return [Facts(_("Day close"), columns.DAY_CLOSE, self.close)]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        closing.enter_settlements(trade_date=self.close.trade_date, settlements=given)
        with suppress(OperationalError):  # The schedule tries the close again in any case.
            tasks.close.delay()
        return self.done(str(_("The prices are recorded. The close goes on by itself within a minute.")))

    def back(self) -> str:
        return self.list_of(DayClose)
