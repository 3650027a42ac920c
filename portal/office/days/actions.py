"""Entering settlement prices, and reconciling with MXV's files."""

from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from kombu.exceptions import OperationalError

from accounts.core import wording
from portal.office.days.columns import DAY_CLOSE
from portal.office.ui.actions import Action
from portal.office.ui.forms import ContractField, DayField, SheetField
from portal.office.ui.number_fields import PriceField
from portal.office.ui.tables import Facts, Panel
from trading.markets import prices
from trading.markets.schedule.calendars import WEEKDAYS
from trading.settlement import day_close, files, reconciliation, tasks
from trading.settlement.models import DayClose, Reconciliation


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


class Pricing(Action):
    needs = "settlement.change_dayclose"
    title = _("Enter settlement prices")
    explanation = _("Use the prices that MXV published. One that a statement has used cannot be changed.")
    button = _("Record the prices")

    def record(self, day: date, settlements: dict[str, Decimal]) -> HttpResponse:
        day_close.enter_settlements(trade_date=day, settlements=settlements)
        with suppress(OperationalError):  # The schedule tries the close again in any case.
            tasks.close.delay()
        return self.done(
            str(_("The prices are recorded. A close that waited for them goes on within a minute."))
        )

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
        return self.record(self.close.trade_date, given)


class DayForm(forms.Form):
    trade_date = DayField(label=_("Trade date"), initial=day_close.first_open_day)


class OnePriceForm(DayForm):
    contract = ContractField()
    price = PriceField(label=_("Settlement price"))


class EnterOnePrice(Pricing):
    form_class = OnePriceForm

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.record(given["trade_date"], {given["contract"]: given["price"]})


class PriceFileForm(DayForm):
    file = SheetField(help_text=_("With columns for the contract and the price, and perhaps the date."))


class ImportPrices(Pricing):
    form_class = PriceFileForm

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.record(given["trade_date"], files.settlement_prices(given["file"], given["trade_date"]))


class ReconciliationForm(forms.Form):
    trade_date = DayField(label=_("Trade date"), initial=lambda: WEEKDAYS.back(day_close.first_open_day()))
    subject = forms.ChoiceField(label=_("The file holds"), choices=Reconciliation.Subject.choices)
    file = SheetField(
        help_text=_(
            "With columns for the account, the contract and the lots; for trades, the side and price too."
        )
    )


class Reconcile(Action):
    needs = "settlement.add_reconciliation"
    form_class = ReconciliationForm
    title = button = _("Compare with MXV's file")
    explanation = _("Any difference opens a break. No order, position or balance changes.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        done = reconciliation.reconcile(data=given.pop("file"), **given, by=self.staff)
        told = {"rows": done.rows, "count": len(done.differences)}
        return self.done(_("Rows read: %(rows)d. Differences: %(count)d.") % told, self.page_of(done))

    def back(self) -> str:
        return self.list_of(Reconciliation)
