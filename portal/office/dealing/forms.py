"""The dealer's forms. Each also records how the customer's instruction came."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.users.models import User
from portal.api.serializers.orders import misfits
from portal.office.ui.forms import ContractField, DayField, KeyedForm, LotsField, new_key
from portal.office.ui.number_fields import PriceField
from trading.orders import labels
from trading.orders.terms import Bracket, OrderType, Side, Terms, TimeInForce
from trading.phone_orders.models import PhoneOrder
from trading.phone_orders.services import Source


class InstructedForm(KeyedForm):
    """The page always sends `channel`. A program written before there was one need give no instruction."""

    needs_key = False
    """Whether such a program must still send a key."""

    channel = forms.ChoiceField(label=_("Instruction given by"), choices=PhoneOrder.Channel.choices)
    reference = forms.CharField(
        label=_("Caller and recording"),
        max_length=200,
        help_text=_("Who gave it, from which number or address, and where the recording or message is kept."),
    )
    words = forms.CharField(
        label=_("The customer's words"),
        max_length=2000,
        required=False,
        help_text=_("The customer sees them."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_from_program = self.is_bound and not {"channel", "reference"} & self.data.keys()
        if self.is_from_program:
            self.fields["channel"].required = self.fields["reference"].required = False
            self.fields["key"].required = self.needs_key

    def clean_key(self) -> str:
        return self.cleaned_data["key"] or new_key()


class FlattenForm(InstructedForm):
    needs_key = True


def with_source(given: dict[str, Any], by: User) -> dict[str, Any]:
    """An `InstructedForm`'s values, as keyword arguments for a service."""
    rest = dict(given)
    source = Source(by=by, **{name: rest.pop(name) for name in ("channel", "reference", "words")})
    return rest | {"source": source}


class TermsForm(forms.Form):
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

    def asked(self) -> dict[str, Any]:
        return {
            name: self.cleaned_data[name]
            for name in TermsForm.base_fields
            if self.cleaned_data[name] is not None
        }

    def order(self) -> dict[str, Any]:
        """The `terms` and `bracket` that the services take."""
        asked = self.asked()
        bracket = Bracket(take_profit=asked.pop("take_profit", None), stop_loss=asked.pop("stop_loss", None))
        return {"terms": Terms(**asked), "bracket": bracket}


class OrderForm(InstructedForm, TermsForm):
    needs_key = True


class AmendmentForm(InstructedForm):
    quantity = LotsField(label=_("Total lots, filled ones included"))
    limit_price = PriceField(label=_("Limit price"))
    stop_price = PriceField(label=_("Stop price"))
    field_order = ["quantity", "limit_price", "stop_price"]
