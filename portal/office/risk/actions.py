"""Bringing a margin call forward, forcing a close, stress tests, and setting a position limit."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.customers.models import Customer
from portal.office.dealing.actions import Dealing
from portal.office.dealing.columns import POSITION
from portal.office.risk.columns import FORCED_CLOSE, HIT
from portal.office.ui import cells, columns
from portal.office.ui.actions import Action
from portal.office.ui.forms import (
    AccountField,
    ContractField,
    DayField,
    LotsField,
    MomentField,
    ProductField,
    ReasonForm,
    today,
)
from portal.office.ui.number_fields import PriceField
from portal.office.ui.tables import Column, Facts, Panel, Table
from trading.markets.selectors import rulebook
from trading.orders.entry import limits
from trading.orders.models import PositionLimit
from trading.risk import calls, forced_closes, scenarios
from trading.risk.models import ForcedClose
from trading.risk.selectors import overview

MOST_ACCOUNTS = 200
NAMED_PRODUCTS = 3


class SoonerForm(ReasonForm):
    due = MomentField(label=_("Due by, in Vietnam"))
    field_order = ["due"]


class CallSooner(Dealing):
    needs = "risk.add_forcedclose"
    form_class = SoonerForm
    title = _("Call for margin within the session")
    explanation = _("The customer is told at once. Once the call is overdue, you may force a close.")
    button = _("Bring the call forward")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        call = calls.bring_forward(account_id=self.account.id, **given)
        return self.done(_("The call is now due by %(due)s.") % {"due": wording.moment(call.due)})


class ForceForm(ReasonForm):
    ground = forms.ChoiceField(
        label=_("Ground"), choices=[("", ""), *((g.value, g.label) for g in forced_closes.BY_STAFF)]
    )
    contract = ContractField(required=False, help_text=_("Empty for every position."))
    keep_lots = LotsField(label=_("Lots to leave open"), least=0, initial=0)
    field_order = ["ground", "contract", "keep_lots"]


class ForceClose(Dealing):
    needs = "risk.add_forcedclose"
    form_class = ForceForm
    title = button = _("Force a close")
    explanation = _(
        "Positions are closed at the market, under your name. For an overdue call, only the lots that "
        "margin needs."
    )
    style = "danger"
    extra_context = {"wide": True}

    def get_initial(self) -> dict[str, Any]:
        return {"ground": self.request.GET.get("ground")}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        close = forced_closes.order(account_id=self.account.id, by=self.staff, **given)
        return self.done(_("Forced close %(close)s is under way.") % {"close": close})


class Approve(Action):
    needs = "risk.add_forcedclose"
    title = button = _("Approve the forced close")
    explanation = _("It closes only what is still needed when it runs.")
    style = "danger"

    @cached_property
    def close(self) -> ForcedClose:
        return get_object_or_404(ForcedClose, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        valuation = overview(self.close.account_id).valuation
        return [
            Facts(_("Forced close"), [columns.ACCOUNT, *FORCED_CLOSE], self.close),
            Facts(_("The account now"), columns.FIGURES, valuation),
            Table(_("Positions"), POSITION, valuation.positions),
        ]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        close = forced_closes.approve(close_id=self.close.id, by=self.staff)
        return self.done(_("Forced close %(close)s is under way.") % {"close": close})

    def back(self) -> str:
        return self.list_of(ForcedClose)


class StressForm(forms.Form):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.currencies = list(dict.fromkeys(each.currency for each in rulebook().products.values()))
        for number in range(NAMED_PRODUCTS):
            self.fields[f"product{number}"] = ProductField(everything=cells.NOTHING)
            self.fields[f"move{number}"] = PriceField(label=_("Moves by (%)"), required=False)
        self.fields["others"] = PriceField(label=_("Every other product (%)"), required=False)
        for currency in self.currencies:
            self.fields[currency] = PriceField(label=f"{currency}/VND (%)", required=False)

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if self.errors:
            return given
        named = [(given[f"product{n}"], given[f"move{n}"]) for n in range(NAMED_PRODUCTS)]
        if any(bool(product) == (move is None) for product, move in named):
            raise forms.ValidationError(_("Give each product with its move."))
        if any((given[currency] or 0) <= -100 for currency in self.currencies):
            raise forms.ValidationError(_("A currency cannot lose all its value."))
        moves = [*named, ("", given["others"]), *((each, given[each]) for each in self.currencies)]
        return {"moves": {name: move for name, move in moves if move is not None}}


_OUTCOME = [
    Column(_("accounts with positions"), lambda row: wording.number(row.accounts)),
    Column(_("change in their equity"), lambda row: cells.gain(row.equity_change)),
    Column(_("under a call"), lambda row: wording.number(len(row.called))),
    Column(_("of which newly"), lambda row: wording.number(len(row.newly_called))),
    Column(_("under the liquidation level"), lambda row: wording.number(row.to_liquidate)),
    Column(_("margin to call for"), lambda row: wording.vnd(row.shortfall)),
    Column(_("at risk for the member"), lambda row: wording.vnd(row.at_risk)),
]


class Stress(Action):
    needs = "risk.view_margincall"
    form_class = StressForm
    title = _("Stress test")
    explanation = _("From the latest prices. A fall is negative. Nothing is changed.")
    button = _("Work it out")
    extra_context = {"wide": True}

    def is_long(self) -> bool:
        return self.request.method == "POST" and scenarios.is_long()

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        outcome = scenarios.stress(**given)
        called = Table(_("Who is called"), HIT, outcome.called[:MOST_ACCOUNTS], empty=_("Nobody."))
        return self.show([Facts(_("Outcome"), _OUTCOME, outcome), called])


class LimitForm(forms.Form):
    scope = forms.ChoiceField(label=_("Applies to"), choices=PositionLimit.Scope.choices)
    account = AccountField(
        label=_("Account number"), required=False, help_text=_("For an exception. Empty for every account.")
    )
    customer_kind = forms.ChoiceField(
        label=_("Kind of customer"), choices=[("", _("Every kind")), *Customer.Kind.choices], required=False
    )
    product = ProductField(everything=_("All products together"))
    lots = LotsField(label=_("Lots"), least=0, required=False, help_text=_("Empty to lift the limit."))
    effective_from = DayField(label=_("In force from"), initial=today)
    effective_until = DayField(label=_("In force until"), required=False)
    reason = forms.CharField(label=_("Reason"), max_length=200)


class SetLimit(Action):
    needs = "orders.add_positionlimit"
    form_class = LimitForm
    title = _("Set a position limit")
    explanation = _("It is recorded as approved by you. Positions already past it can only be reduced.")
    button = _("Approve the limit")
    extra_context = {"wide": True}
    optional = ["account", "effective_until"]

    def get_initial(self) -> dict[str, Any]:
        return {"account": self.request.GET.get("account", "")}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        limits.set_limit(**given, approved_by=self.staff)
        return self.done(str(_("The limit is recorded.")))

    def back(self) -> str:
        return self.list_of(PositionLimit)
