"""Proposing settlement prices, typed or from a file."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row
from accounts.controls.models import Proposal
from accounts.controls.tally import Tally
from accounts.core import wording
from portal.office.approvals.actions import ProposingFigures
from portal.office.approvals.previews import PreviewingUpload, to_preview
from portal.office.days.columns import DAY_CLOSE
from portal.office.ui.actions import Action
from portal.office.ui.forms import ContractField, DayField, SheetField
from portal.office.ui.number_fields import PriceField
from portal.office.ui.tables import Facts, Panel
from trading.markets import prices
from trading.markets.models import SettlementPrice
from trading.settlement import day_close, price_proposals
from trading.settlement.files import NOTHING_FOR_THE_DAY
from trading.settlement.models import DayClose

NEEDS = price_proposals.PROCEDURE.permission


class PricesForm(forms.Form):
    def __init__(self, *, contracts: list[str], **options: Any) -> None:
        super().__init__(**options)
        marks = {code: quote.mark for code, quote in prices.latest(contracts).items()}
        for code in contracts:
            mark = marks.get(code)
            hint = "" if mark is None else _("Last price: %(price)s") % {"price": wording.number(mark)}
            self.fields[code] = PriceField(label=code, required=False, help_text=hint)

    def clean(self) -> dict[str, Any]:
        given = {code: price for code, price in self.cleaned_data.items() if price is not None}
        if not self.fields:
            raise forms.ValidationError(_("This day close no longer waits for any price."))
        if not given and not self.errors:
            raise forms.ValidationError(_("Enter at least one price."))
        return given


class Pricing(ProposingFigures):
    needs = NEEDS
    title = _("Enter settlement prices")
    explanation = _("Use the prices that MXV published. They count once a second person has approved them.")

    def propose(self, day: date, settlements: dict[str, Decimal]) -> HttpResponse:
        return self.send(price_proposals.draft(trade_date=day, settlements=settlements, by=self.staff))

    def back(self) -> str:
        return self.list_of(DayClose)


class EnterPrices(Pricing):
    form_class = PricesForm

    @cached_property
    def close(self) -> DayClose:
        return get_object_or_404(DayClose, id=self.kwargs["id"])

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"contracts": self.close.missing_prices}

    def panels(self) -> list[Panel]:
        return [Facts(_("Day close"), DAY_CLOSE, self.close)]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.propose(self.close.trade_date, given)


class DayForm(forms.Form):
    trade_date = DayField(label=_("Trade date"), initial=day_close.first_open_day)


class OnePriceForm(DayForm):
    contract = ContractField()
    price = PriceField(label=_("Settlement price"))


class EnterOnePrice(Pricing):
    form_class = OnePriceForm

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.propose(given["trade_date"], {given["contract"]: given["price"]})


class PriceFileForm(DayForm):
    file = SheetField(help_text=_("With columns for the contract and the price, and perhaps the date."))


class ImportPrices(Action):
    needs = NEEDS
    form_class = PriceFileForm
    title = _("Import settlement prices")
    explanation = _("You will see each price beside the market's before anything is sent on.")
    button = _("Preview")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return to_preview(self, PreviewPrices.purpose, given)

    def back(self) -> str:
        return self.list_of(SettlementPrice)


class PreviewPrices(PreviewingUpload):
    needs = NEEDS
    purpose = "preview_prices"
    title = ImportPrices.title
    explanation = _("This is a preview. The prices count once a second person has approved them.")

    @cached_property
    def reading(self) -> tuple[dict[str, Decimal], Tally]:
        return price_proposals.read_file(**self.upload.options, **self.file)

    @cached_property
    def draft(self) -> Proposal:
        settlements, tally = self.reading
        return price_proposals.draft(
            **self.upload.options, settlements=settlements, tally=tally, by=self.staff
        )

    def tallies(self) -> list[Tally]:
        return [self.reading[1]]

    def objection(self) -> str:
        return "" if self.reading[0] else NOTHING_FOR_THE_DAY(day=self.upload.options["trade_date"]).detail

    def preview_rows(self) -> list[Row]:
        settlements, tally = self.reading
        return proposals.rows(self.draft) if settlements else list(tally.rows())

    def confirm(self) -> HttpResponse:
        return self.send(self.draft)

    def back(self) -> str:
        return reverse("admin:import_prices")
