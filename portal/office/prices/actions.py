"""Accepting a held price, or dismissing its alarm."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.money import spell
from portal.office.prices.columns import HELD_PRICE
from portal.office.ui import cells
from portal.office.ui.actions import Action
from portal.office.ui.tables import Column, Facts, Panel, Table
from trading.exchange.checking import services
from trading.exchange.checking.evidence import StoredEvidence
from trading.markets.models import HeldPrice
from trading.markets.selectors import rulebook

_MONTH = [
    Column(_("contract"), lambda row: row.contract),
    Column(_("last price"), lambda row: cells.number(row.mark), numeric=True),
    Column(_("settlement price"), lambda row: cells.number(row.settlement), numeric=True),
]


class OnHeldPrice(Action):
    needs = "markets.change_heldprice"

    @cached_property
    def held(self) -> HeldPrice:
        return get_object_or_404(HeldPrice, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        rules = rulebook()
        others = StoredEvidence(rules, clock.now()).other_months(rules.contract(self.held.contract))
        months = [
            Table(
                _("Other months"),
                _MONTH,
                sorted(others, key=lambda q: rules.contract(q.contract).last_trading),
            )
        ]
        return [Facts(_("Held price"), HELD_PRICE, self.held), *(months if others else [])]


class SeenPriceForm(forms.Form):
    price = forms.DecimalField(widget=forms.HiddenInput, max_digits=18)


class Accept(OnHeldPrice):
    commits_in_steps = True
    form_class = SeenPriceForm
    title = _("Accept a held price")
    explanation = _(
        "Check it at another source first. It is used at once, and margin calls and forced closes follow."
    )
    button = _("Accept the price")
    style = "danger"

    def get_initial(self) -> dict[str, Any]:
        return {"price": spell(self.held.price)}

    def form_invalid(self, form: forms.Form) -> HttpResponse:
        """The page now shows the feed's newest price, so that is what another click accepts."""
        form.data = self.get_initial()
        return super().form_invalid(form)

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.accept(held_price_id=self.held.id, by=self.staff, **given)
        return self.done(_("The price of %(contract)s is accepted.") % {"contract": self.held.contract})


class Dismiss(OnHeldPrice):
    title = button = _("Dismiss the alarm")
    explanation = _("The feed's price stays unused. If it is right, enter it, or restate the day.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.dismiss(held_price_id=self.held.id, by=self.staff)
        return self.done(str(_("The alarm is dismissed.")))
