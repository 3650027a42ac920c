"""Form fields that several actions share."""

import secrets
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminFileFieldWidget

from accounts.core import clock, sheets
from accounts.core.days import book_date
from accounts.customers.models import Account
from portal.api.fields import validate_key
from portal.api.serializers.orders import MAX_LOTS
from trading.markets.labels import name_of
from trading.markets.selectors import rulebook


def new_key() -> str:
    return f"staff-{secrets.token_hex(12)}"


class KeyedForm(forms.Form):
    """A form with an idempotency key, made with the page, so that a double click or a reload acts once."""

    key = forms.CharField(widget=forms.HiddenInput, initial=new_key, validators=[validate_key])


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date", "max": "2099-12-31"}, format="%Y-%m-%d")


class MomentField(forms.DateTimeField):
    widget = forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")


class LotsField(forms.IntegerField):
    def __init__(self, *, least: int = 1, **options: Any) -> None:
        super().__init__(min_value=least, max_value=MAX_LOTS, **options)


class ContractField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=16, **{"label": _("Contract"), **options})

    def to_python(self, value: Any) -> str:
        return str(super().to_python(value)).upper()


class ProductField(forms.ChoiceField):
    """A choice of product. `everything` is the label of an extra first choice that names no product."""

    def __init__(self, *, everything: object = None, **options: Any) -> None:
        def choices() -> list[tuple[str, object]]:
            products = [(code, f"{code} · {name_of(each)}") for code, each in rulebook().products.items()]
            return [("", everything), *products] if everything else [*products]

        super().__init__(choices=choices, required=not everything, **{"label": _("Product"), **options})


class AccountField(forms.CharField):
    """An account's number, read as the account."""

    def clean(self, value: Any) -> Account | None:
        if not (number := super().clean(value)):
            return None
        if account := Account.objects.select_related("customer").filter(number=number.upper()).first():
            return account
        raise forms.ValidationError(_("No account has the number %(number)s.") % {"number": number})


class SheetField(forms.FileField):
    """A spreadsheet, read as its bytes."""

    widget = UnfoldAdminFileFieldWidget

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"label": _("File"), "help_text": _("XLSX, XLS or CSV."), **options})

    def clean(self, data: Any, initial: Any = None) -> bytes:
        # One byte past the limit is enough for the reader to refuse it.
        return bytes(super().clean(data, initial).read(sheets.MAX_BYTES + 1))


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=200, help_text=_("The customer is told it."))


class AnswerForm(forms.Form):
    answer = forms.CharField(
        label=_("Our answer"),
        max_length=2000,
        widget=forms.Textarea({"rows": 4}),
        help_text=_("A customer gets it as a notice."),
    )


def today() -> date:
    return book_date(clock.now())
