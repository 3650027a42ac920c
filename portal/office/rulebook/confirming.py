"""The page on which staff confirm or correct the margins and fees of many products at once."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from portal.office.approvals.actions import ProposingFigures
from portal.office.rulebook import warnings
from portal.office.rulebook.fields import as_typed
from portal.office.ui.number_fields import AmountField, PriceField
from trading.catalogue import confirming
from trading.catalogue.review import reviews
from trading.markets.labels import name_of

_COLUMNS = {"amount": _("Initial margin"), "total": _("Fee"), "exchange": _("Of which owed to MXV")}


class FiguresForm(forms.Form):
    reference = forms.CharField(
        label=_("Checked against"),
        max_length=200,
        help_text=_("MXV's notice, and the member's list of fees."),
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        # Those that are switched off come last.
        self.reviews = sorted(reviews(), key=lambda row: not row.is_traded)
        for row in self.reviews:
            code = row.product.code
            self.fields[code] = forms.BooleanField(label=code, required=False, initial=row.needs_attention)
            own = {
                "amount": PriceField(initial=as_typed(row.margin), required=False),
                "total": AmountField(least=0, initial=wording.number(row.fee.total), required=False),
                "exchange": AmountField(least=0, initial=wording.number(row.fee.exchange), required=False),
            }
            for name, field in own.items():
                field.label = f"{code} · {_COLUMNS[name]}"
                field.widget.attrs["aria-label"] = field.label
                self.fields[f"{code}_{name}"] = field

    def lines(self) -> list[dict[str, Any]]:
        return [
            {
                "review": row,
                "name": name_of(row.product),
                "badges": warnings.badges(row),
                "chosen": self[row.product.code],
                "figures": [(label, self[f"{row.product.code}_{name}"]) for name, label in _COLUMNS.items()],
            }
            for row in self.reviews
        ]

    def clean(self) -> None:
        for code in (row.product.code for row in self.reviews):
            for name in (f"{code}_{column}" for column in _COLUMNS):
                if self.cleaned_data.get(name) is not None and not self.cleaned_data[code]:
                    field = self.fields[name]
                    if self.cleaned_data[name] != field.to_python(str(field.initial)):
                        self.add_error(name, _("Tick this product, or the change would be lost."))


class ConfirmFigures(ProposingFigures):
    needs = "markets.add_decision"
    form_class = FiguresForm
    template_name = "office/confirm_figures.html"
    title = _("Confirm margins and fees")
    explanation = _(
        "Compare each ticked product with MXV's latest notice, and correct what differs. The figures apply "
        "once a second person approves. To give customers notice of an increase, enter a dated "
        "decision instead."
    )

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        figures = {
            code: {name: value for name in _COLUMNS if (value := given[f"{code}_{name}"]) is not None}
            for code, is_ticked in given.items()
            if is_ticked is True
        }
        return self.send(confirming.draft(figures=figures, reference=given["reference"], by=self.staff))

    def back(self) -> str:
        return reverse("admin:products")
