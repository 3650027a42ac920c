"""The form of a product: its specification and, for a new one, its first figures."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from portal.office.rulebook.fields import as_typed, form_field
from portal.office.ui.forms import today
from portal.office.ui.number_fields import PriceField
from trading.catalogue import products
from trading.markets import decisions
from trading.markets.models import BY_TABLE, ProductSpec, TradingHours
from trading.markets.products import Product

_FIGURES = {
    "margin": ("margins", "amount"),
    "fee": ("fees", "total"),
    "exchange_fee": ("fees", "exchange"),
    "cut_off": ("cut_offs", "time"),
    **{
        f"limit_{name}": ("limits", name)
        for name in ("kind", "size", "second", "third", "exemption", "group")
    },
}
"""The table and column of each field that is not the specification's."""
_OWN_RULE = "last_months last_day last_back notice_months notice_day notice_back"
_SECTIONS = [
    (_("Product"), "code venue name_vi name_en group listed_from source"),
    (_("Contract"), "size size_unit quoted_in tick_size sample_price months grades_vi grades_en"),
    (_("Margin and fee"), "margin rate fee exchange_fee"),
    (_("Price limit"), "limit_kind limit_size limit_second limit_third limit_exemption limit_group"),
    (_("Trading hours"), "zone calendar sessions cut_off"),
    (_("Expiry"), f"date_rule settlement {_OWN_RULE} long_weekdays short_weekdays close_out_time"),
]
_HELP = {
    "code": _("As MXV writes it, such as ZCE."),
    "source": _("Its number and date, or another source."),
    "size_unit": _("Such as t, kg, lb, oz, bu or bbl."),
    "sample_price": _("The first real prices are checked against it, and a sandbox starts from it."),
    "months": _("Month letters and how many are listed: HKNUZ 10, or all 12 + HKNUZ 6. For LME: daily AHD."),
    "sessions": TradingHours._meta.get_field("sessions").help_text,
    "last_day": _("Empty for the month's last business day."),
    "notice_day": _("Empty for the month's last business day."),
    "notice_months": _("Leave all three empty if first notice is the last trading day."),
    "limit_size": _("0 if there is no limit."),
}


def initial_like(product: Product) -> dict[str, Any]:
    found = products.spec_like(product)
    for name, (table, column) in _FIGURES.items():
        found[name] = getattr(
            decisions.in_force(BY_TABLE[table], {"product": product.code}, today()), column, None
        )
    return found


class SpecForm(forms.Form):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields |= {
            each.name: form_field(each, required=not each.blank) for each in ProductSpec.own_fields()
        }
        self.fields["date_rule"] = forms.ChoiceField(
            label=self.fields["date_rule"].label,
            choices=[("", _("A rule of its own"))]
            + [
                (name, _("As %(product)s") % {"product": text})
                for name, text in products.date_rules().items()
            ],
            required=False,
        )
        self.add_fields()
        for name, field in self.fields.items():
            field.help_text = _HELP.get(name, field.help_text)
        self.initial = {name: as_typed(value) for name, value in self.initial.items()}

    def add_fields(self) -> None:
        pass

    def sections(self) -> Iterator[tuple[object, list[forms.BoundField]]]:
        for title, names in _SECTIONS:
            if fields := [self[name] for name in names.split() if name in self.fields]:
                yield title, fields

    def clean_code(self) -> str:
        return str(self.cleaned_data["code"]).upper()

    def clean(self) -> None:
        """The service checks all this too. Here each fault is shown beside its field."""
        if self.cleaned_data.get("date_rule"):
            self.cleaned_data |= dict.fromkeys(_OWN_RULE.split())
        spec = ProductSpec(**self.spec())
        try:
            spec.clean_fields(exclude=set(self.errors))
            if not self.errors:
                spec.check_terms()
        except ValidationError as error:
            self.add_error(None, error)

    def spec(self) -> dict[str, Any]:
        return {each.name: self.cleaned_data.get(each.name) for each in ProductSpec.own_fields()}


class NewProductForm(SpecForm):
    def add_fields(self) -> None:
        for name, (table, column) in _FIGURES.items():
            field: Any = BY_TABLE[table]._meta.get_field(column)
            self.fields[name] = form_field(field, required=not field.blank and name != "cut_off")
        self.fields["margin"].label = _("Initial margin of a lot, in the product's currency")
        self.fields["fee"].label = _("Fee for a lot and side, in dong")
        self.fields["rate"] = PriceField(
            label=_("Exchange rate"), required=False, help_text=_("Only for a currency that has no rate yet.")
        )

    def figures(self) -> products.Figures:
        found: dict[str, dict[str, Any]] = {}
        for name, (table, column) in _FIGURES.items():
            if (value := self.cleaned_data[name]) not in (None, ""):
                found.setdefault(table, {})[column] = value
        if (rate := self.cleaned_data["rate"]) is not None:
            found["rates"] = dict.fromkeys(("conversion", "profit", "loss"), rate)
        return found
