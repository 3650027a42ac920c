"""Trading on a customer's instruction, with the same checks as the customer's own orders."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.core.money import spell
from portal.api.serializers.orders import misfits
from portal.office.dealing.columns import ORDER, POSITION
from portal.office.ui import columns
from portal.office.ui.actions import Action, OnAccount
from portal.office.ui.forms import ContractField, DayField, KeyedForm, LotsField
from portal.office.ui.number_fields import PriceField
from portal.office.ui.tables import Facts, Panel, Table
from trading.orders import labels, services
from trading.orders.exits import flatten
from trading.orders.models import Order
from trading.orders.terms import Bracket, OrderType, Side, Terms, TimeInForce
from trading.risk.selectors import overview


class OrderForm(KeyedForm):
    contract = ContractField()
    side = forms.TypedChoiceField(label=_("Side"), choices={"": "", **labels.SIDES}, coerce=Side)
    type = forms.TypedChoiceField(label=_("Order type"), choices=labels.TYPES, coerce=OrderType)
    quantity = LotsField(label=_("Lots"))
    limit_price = PriceField(label=_("Limit price"), required=False)
    stop_price = PriceField(label=_("Stop price"), required=False)
    time_in_force = forms.TypedChoiceField(
        label=_("Time in force"), choices=labels.TIMES_IN_FORCE, coerce=TimeInForce
    )
    expire_date = DayField(label=_("Last day, for GTD"), required=False)
    take_profit = PriceField(label=_("Take profit"), required=False)
    stop_loss = PriceField(label=_("Stop loss"), required=False)

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if not self.errors and (errors := misfits(given["type"], given["time_in_force"], given)):
            raise forms.ValidationError(errors)
        return given


class Dealing(OnAccount):
    needs = "orders.add_order"

    def panels(self) -> list[Panel]:
        valuation = overview(self.account.id).valuation
        return [
            Facts(f"{self.account} · {self.account.customer.name}", columns.FIGURES, valuation),
            Table(_("Positions"), POSITION, valuation.positions),
        ]


class PlaceOrder(Dealing):
    form_class = OrderForm
    title = _("Enter an order")
    explanation = _("Only on the customer's word. The order is recorded under your name.")
    button = _("Send the order")
    extra_context = {"wide": True}
    optional = ["take_profit", "stop_loss"]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        key, bracket = given.pop("key"), {name: given.pop(name) for name in self.optional}
        order = services.place_order(
            account_id=self.account.id,
            client_order_id=key,
            terms=Terms(**given),
            bracket=Bracket(**bracket),
            by=self.staff,
        )
        return self.done(_("Order %(order)s was taken.") % {"order": order})


class Flatten(Dealing):
    form_class = KeyedForm
    title = button = _("Flatten the account")
    explanation = _("Every order is cancelled, and every position is closed at the market.")
    style = "danger"

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        orders = flatten.flatten(account_id=self.account.id, client_order_id=given["key"], by=self.staff)
        for order in orders:
            if order.refusal:
                messages.error(self.request, f"{order.contract}: {order.reason}")
        taken = sum(not order.refusal for order in orders)
        return self.done(_("Closing orders taken: %(count)d.") % {"count": taken})


class OnOrder(Action):
    needs = "orders.change_order"

    @cached_property
    def order(self) -> Order:
        return get_object_or_404(Order.objects.select_related("account__customer"), id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [Facts(_("Order"), [columns.ACCOUNT, *ORDER], self.order, omit_empty=True)]

    def back(self) -> str:
        return self.page_of(self.order)


class AmendmentForm(forms.Form):
    quantity = LotsField(label=_("Total lots, filled ones included"))
    limit_price = PriceField(label=_("Limit price"))
    stop_price = PriceField(label=_("Stop price"))


class Amend(OnOrder):
    form_class = AmendmentForm
    title = _("Amend an order")
    explanation = _("An amended order loses its place in the queue.")
    button = _("Send the amendment")

    def get_form(self, form_class: Any = None) -> forms.Form:
        form = super().get_form()
        for name in list(form.fields):
            if (value := getattr(self.order, name)) is None:
                del form.fields[name]
            else:
                form.initial[name] = value if name == "quantity" else spell(value)
        return form

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.amend_order(account_id=self.order.account_id, order_id=self.order.id, by=self.staff, **given)
        return self.done(_("The amendment of order %(order)s is on its way.") % {"order": self.order})


class Cancel(OnOrder):
    title = _("Cancel an order")
    explanation = _("Lots that fill before the exchange hears of it stay filled.")
    button = _("Cancel the order")
    style = "danger"

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.cancel_order(account_id=self.order.account_id, order_id=self.order.id, by=self.staff)
        return self.done(_("The cancellation of order %(order)s is on its way.") % {"order": self.order})
