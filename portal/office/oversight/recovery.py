"""From a break: booking a missed fill, and ending an order."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from portal.office.approvals.actions import ProposingFigures
from portal.office.oversight.columns import BREAK_FACTS, ORDER_IN_DOUBT
from portal.office.ui.number_fields import PriceField
from portal.office.ui.tables import Facts, Panel
from trading.orders import recovery
from trading.orders.models import Break, Order


class EvidenceForm(forms.Form):
    reason = forms.CharField(label=_("Who at the exchange confirmed it, and how"), max_length=200)


class MissedFillForm(EvidenceForm):
    lots = forms.IntegerField(label=_("Lots"), min_value=1)
    price = PriceField(label=_("Price"))
    time = forms.DateTimeField(
        label=_("Time of the trade, in Vietnam"),
        widget=forms.DateTimeInput({"type": "datetime-local", "step": 1}, "%Y-%m-%dT%H:%M:%S"),
    )
    field_order = ["lots", "price", "time"]


class OnBreak(ProposingFigures):
    needs = "orders.change_break"
    panels_above_rows = 2

    @cached_property
    def found(self) -> Break:
        return get_object_or_404(
            Break.objects.select_related("order", "account__customer"), id=self.kwargs["id"]
        )

    @property
    def order(self) -> Order:
        if self.found.order is None:
            raise Http404
        return self.found.order

    def panels(self) -> list[Panel]:
        return [Facts(_("Break"), BREAK_FACTS, self.found), Facts(_("Order"), ORDER_IN_DOUBT, self.order)]

    def back(self) -> str:
        return self.page_of(self.found)


class BookMissedFill(OnBreak):
    form_class = MissedFillForm
    title = _("Book a missed fill")
    explanation = _(
        "Enter one trade, as the exchange's own record has it. A later report of it is not booked again."
    )

    def get_initial(self) -> dict[str, Any]:
        reported = self.order.reported_quantity - self.order.filled_quantity
        return {"lots": reported if reported > 0 else None, "time": clock.now()}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(recovery.draft_missed_fill(break_id=self.found.id, by=self.staff, **given))


class EndOrder(OnBreak):
    form_class = EvidenceForm
    title = _("End an order")
    explanation = _(
        "This frees the order's margin, and sends nothing to the exchange. "
        "First make sure that the order is not working there, and book any fill that is missing."
    )

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(recovery.draft_order_end(break_id=self.found.id, by=self.staff, **given))
