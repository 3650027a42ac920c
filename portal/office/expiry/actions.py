"""Quote orders, and delivery."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from portal.office.approvals.actions import ProposingFigures
from portal.office.dealing.actions import Dealing
from portal.office.dealing.columns import POSITION
from portal.office.dealing.forms import InstructedForm, with_source
from portal.office.expiry.columns import QUOTE_ORDER
from portal.office.ui import columns
from portal.office.ui.actions import Action
from portal.office.ui.forms import ContractField, LotsField, ReasonForm
from portal.office.ui.number_fields import PriceField
from portal.office.ui.tables import Facts, Panel, Table
from trading.expiry import quote_orders
from trading.expiry.proposals import draft_delivery, draft_quote_price
from trading.phone_orders import services as phone_orders
from trading.risk.models import QuoteOrder
from trading.risk.selectors import overview


class LotsForm(forms.Form):
    contract = ContractField()
    quantity = LotsField(label=_("Lots"))


class InstructedLotsForm(InstructedForm, LotsForm):
    pass


class OnPosition(Dealing):
    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET.get(name) for name in ("contract", "quantity")}


class RequestQuote(OnPosition):
    needs = "risk.change_quoteorder"
    form_class = InstructedLotsForm
    title = _("Quote order")
    explanation = _("On the customer's word, for a position that has left the screen. The price comes next.")
    button = _("Take the request")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        asked = phone_orders.request_quote(account_id=self.account.id, **with_source(given, self.staff))
        return HttpResponseRedirect(reverse("admin:fill_quote", args=[asked.id]))


class OnQuoteOrder(Action):
    needs = "risk.change_quoteorder"

    @cached_property
    def asked(self) -> QuoteOrder:
        return get_object_or_404(QuoteOrder, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        held = [
            p
            for p in overview(self.asked.account_id).valuation.positions
            if p.contract == self.asked.contract
        ]
        return [
            Facts(_("Quote order"), [columns.ACCOUNT, *QUOTE_ORDER], self.asked),
            Table(_("Positions"), POSITION, held),
        ]

    def back(self) -> str:
        return self.list_of(QuoteOrder)


class QuotedPriceForm(forms.Form):
    quantity = LotsField(widget=forms.HiddenInput)
    price = PriceField(label=_("Price accepted"))


class FillQuote(OnQuoteOrder, ProposingFigures):
    form_class = QuotedPriceForm
    title = _("Record the price")
    explanation = _(
        "Get a price from MXV and accept it there first. The lots close at it once a second person approves."
    )

    def get_initial(self) -> dict[str, Any]:
        return {"quantity": self.asked.quantity}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(draft_quote_price(quote_order_id=self.asked.id, by=self.staff, **given))

    def form_invalid(self, form: forms.Form) -> HttpResponse:
        self.asked.refresh_from_db()
        form.data = {"price": form.data.get("price"), "quantity": self.asked.quantity}
        return super().form_invalid(form)


class DeclineQuote(OnQuoteOrder):
    form_class = ReasonForm
    title = button = _("Decline the quote order")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        quote_orders.decline(quote_order_id=self.asked.id, by=self.staff, **given)
        return self.done(str(_("The quote order is declined.")))


class DeliveryLotsForm(InstructedLotsForm):
    quantity = LotsField(label=_("Lots"), least=0, help_text=_("In all. 0 withdraws the registration."))


class RegisterDelivery(OnPosition):
    needs = "risk.add_deliveryregistration"
    form_class = DeliveryLotsForm
    title = button = _("Register for delivery")
    explanation = _(
        "These lots are spared the close-out, and hold delivery margin from first notice. Tell MXV too."
    )

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        phone_orders.register_delivery(account_id=self.account.id, **with_source(given, self.staff))
        return self.done(str(_("The registration is recorded.")))


class DeliveryForm(LotsForm):
    price = PriceField(label=_("Invoice price"), help_text=_("In the quote unit."))
    reference = forms.CharField(
        label=_("Reference"), max_length=64, help_text=_("MXV's. Each is recorded only once.")
    )


class RecordDelivery(OnPosition, ProposingFigures):
    needs = "risk.add_goodsdelivery"
    form_class = DeliveryForm
    title = _("Record a delivery")
    explanation = _(
        "The lots end at the invoice price. A buyer pays for the goods from the account, and a seller is "
        "paid. A second person must approve it."
    )
    extra_context = {"wide": True}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(draft_delivery(account_id=self.account.id, by=self.staff, **given))
