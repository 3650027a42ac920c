"""Restating a closed day, and entering or correcting a final settlement price."""

from decimal import Decimal
from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from portal.api.serializers.statements import MOST_PRICES
from portal.office.approvals.actions import ProposingFigures
from portal.office.ui.forms import ContractField, DayField
from portal.office.ui.number_fields import PriceField, read_price
from trading.markets.schedule.calendars import WEEKDAYS
from trading.settlement import day_close, final_prices
from trading.settlement.models import FinalPrice, Restatement
from trading.settlement.restating import proposals as restating


class PriceLinesField(forms.CharField):
    """A contract and its price on each line, as two columns pasted from a spreadsheet are."""

    widget = forms.Textarea({"rows": 4, "placeholder": "ZCEK26 455.25"})

    def clean(self, value: Any) -> dict[str, Decimal]:
        lines, found = super().clean(value).splitlines(), dict[str, Decimal]()
        if len(lines) > MOST_PRICES:
            raise forms.ValidationError(_("Give at most %(most)d prices.") % {"most": MOST_PRICES})
        for number, line in enumerate(lines, 1):
            try:
                match line.upper().split():
                    case []:
                        continue
                    case [code, price] if code not in found:
                        found[code] = read_price(price)
                    case _:
                        raise forms.ValidationError(
                            _("Write each contract once, with its price after a space.")
                        )
            except forms.ValidationError as error:
                told = {"line": number, "problem": error.messages[0]}
                raise forms.ValidationError(_("Line %(line)d: %(problem)s") % told) from None
        return found


class RestatementForm(forms.Form):
    trade_date = DayField(label=_("Trade date"), initial=lambda: WEEKDAYS.back(day_close.first_open_day()))
    settlements = PriceLinesField(
        label=_("The right prices"),
        help_text=_("A contract and its price on each line. You can paste two columns of a spreadsheet."),
    )
    reason = forms.CharField(label=_("Reason"), max_length=200, help_text=_("The customer is told it."))


class Prefilled(ProposingFigures):
    """A button on another page can fill a field in, by the query string."""

    def get_initial(self) -> dict[str, Any]:
        return {
            name: self.request.GET[name] for name in ("trade_date", "contract") if name in self.request.GET
        }


class Restate(Prefilled):
    needs = restating.PROCEDURE.permission
    form_class = RestatementForm
    title = _("Restate a closed day")
    explanation = _(
        "Statements that rest on these prices are replaced and their customers told. The old ones stay on "
        "record. Price bands and the count of closes under the call level follow. No cash moves."
    )

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(restating.draft(**given, by=self.staff))

    def back(self) -> str:
        return self.list_of(Restatement)


class FinalPriceForm(forms.Form):
    contract = ContractField()
    price = PriceField(label=_("Final settlement price"))
    reason = forms.CharField(
        label=_("Reason"), max_length=200, required=False, help_text=_("Such as MXV's notice.")
    )


class EnterFinalPrice(Prefilled):
    needs = final_prices.PROCEDURE.permission
    form_class = FinalPriceForm
    title = _("Enter a final settlement price")
    explanation = _(
        "Open positions in this cash-settled contract are closed at it. If the contract has a final price "
        "already, its settlements are corrected and their customers told."
    )

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(final_prices.draft(**given, by=self.staff))

    def back(self) -> str:
        return self.list_of(FinalPrice)
