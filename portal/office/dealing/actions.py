"""Trading on a customer's instruction, with the same checks as the customer's own orders."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.core.money import spell
from portal.office.dealing.columns import ORDER, PHONE_ORDER, PHONE_ORDER_DETAILS, POSITION
from portal.office.dealing.forms import AmendmentForm, FlattenForm, InstructedForm, with_source
from portal.office.ui import columns
from portal.office.ui.actions import Action, OnAccount
from portal.office.ui.forms import AnswerForm
from portal.office.ui.tables import Facts, Panel, Table
from trading.orders.models import Order
from trading.phone_orders import review, services
from trading.phone_orders.models import PhoneOrder
from trading.risk.selectors import overview


class Dealing(OnAccount):
    needs = "orders.add_order"
    optional = ["words"]

    def panels(self) -> list[Panel]:
        valuation = overview(self.account.id).valuation
        return [
            Facts(f"{self.account} · {self.account.customer.name}", columns.FIGURES, valuation),
            Table(_("Positions"), POSITION, valuation.positions),
        ]


class Flatten(Dealing):
    form_class = FlattenForm
    title = button = _("Flatten the account")
    explanation = _("Every order is cancelled, and every position is closed at the market.")
    style = "danger"

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        orders = services.flatten(account_id=self.account.id, **with_source(given, self.staff))
        for order in orders:
            if order.refusal:
                messages.error(self.request, f"{order.contract}: {order.reason}")
        taken = sum(not order.refusal for order in orders)
        return self.done(_("Closing orders taken: %(count)d.") % {"count": taken})


class OnOrder(Action):
    needs = "orders.change_order"
    optional = ["words"]

    @cached_property
    def order(self) -> Order:
        return get_object_or_404(Order.objects.select_related("account__customer"), id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [Facts(_("Order"), [columns.ACCOUNT, *ORDER], self.order, omit_empty=True)]

    def back(self) -> str:
        return self.page_of(self.order)


class Amend(OnOrder):
    form_class = AmendmentForm
    title = _("Amend an order")
    explanation = _("An amended order loses its place in the queue.")
    button = _("Send the amendment")

    def get_form(self, form_class: Any = None) -> forms.Form:
        form = super().get_form()
        for name in AmendmentForm.field_order:
            if (value := getattr(self.order, name)) is None:
                del form.fields[name]
            else:
                form.initial[name] = value if name == "quantity" else spell(value)
        return form

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.amend_order(order_id=self.order.id, **with_source(given, self.staff))
        return self.done(_("The amendment of order %(order)s is on its way.") % {"order": self.order})


class Cancel(OnOrder):
    form_class = InstructedForm
    title = _("Cancel an order")
    explanation = _("Lots that fill before the exchange hears of it stay filled.")
    button = _("Cancel the order")
    style = "danger"

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.cancel_order(order_id=self.order.id, **with_source(given, self.staff))
        return self.done(_("The cancellation of order %(order)s is on its way.") % {"order": self.order})


class AnswerDispute(Action):
    needs = "phone_orders.change_phoneorder"
    form_class = AnswerForm
    title = _("Answer a dispute")
    explanation = _(
        "Check the recording first. This changes no trade: if the mistake was ours, take the fill over as an "
        "error trade."
    )
    button = _("Send our answer")

    @cached_property
    def disputed(self) -> PhoneOrder:
        return get_object_or_404(PhoneOrder, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [
            Facts("", [columns.ACCOUNT, *PHONE_ORDER, *PHONE_ORDER_DETAILS], self.disputed, omit_empty=True)
        ]

    def back(self) -> str:
        return self.page_of(self.disputed)

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        review.resolve(phone_order_id=self.disputed.id, by=self.staff, **given)
        return self.done(str(_("The answer is recorded.")))
