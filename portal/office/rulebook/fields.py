"""The form field for a field of the rulebook's tables."""

from decimal import Decimal
from typing import Any

from django import forms
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.core.money import spell
from portal.office.ui.forms import ContractField, DayField, ProductField
from portal.office.ui.number_fields import AmountField, PriceField
from trading.markets.selectors import rulebook


def form_field(field: "models.Field[Any, Any]", *, required: bool) -> forms.Field:
    options: dict[str, Any] = {
        "label": capfirst(field.verbose_name),
        "help_text": field.help_text,
        "required": required,
    }
    if field.name in ("product", "other_product"):
        return ProductField(label=options["label"])
    if field.name == "contract":
        return ContractField()
    if field.name == "currency":
        return forms.ChoiceField(
            choices={each.currency: each.currency for each in rulebook().products.values()}, **options
        )
    match field:
        case models.BooleanField():
            choices = {"": "", "yes": _("Yes"), "no": _("No")}
            return forms.TypedChoiceField(choices=choices, coerce="yes".__eq__, empty_value=None, **options)
        case models.DecimalField():
            return PriceField(**options)
        case models.IntegerField():
            return AmountField(least=0, **options)
        case models.DateField():
            return DayField(**options)
        case _ if field.choices:
            return forms.ChoiceField(choices=[("", ""), *field.flatchoices], **options)
    return forms.CharField(max_length=field.max_length, **options)


def as_typed(value: object) -> object:
    """A decimal as staff would type it in their language. Any other value is left as it is."""
    return spell(value).replace(".", wording.either(vi=",", en=".")) if isinstance(value, Decimal) else value
