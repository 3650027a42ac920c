"""Comparing a closed day with MXV's file of its trades or positions."""

from functools import cached_property
from operator import itemgetter
from typing import Any

from django import forms
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.controls.comparisons import Row
from accounts.controls.tally import Tally
from portal.office.approvals.previews import PreviewingUpload, to_preview
from portal.office.ui import cells
from portal.office.ui.actions import Action
from portal.office.ui.forms import DayField, SheetField
from portal.office.ui.tables import Column, Panel, Table
from trading.markets.schedule.calendars import WEEKDAYS
from trading.orders import labels
from trading.settlement import day_close, reconciliation
from trading.settlement.models import Reconciliation

NEEDS = "settlement.add_reconciliation"

_DIFFERENCE = [
    Column(_("account"), itemgetter("account")),
    Column(_("contract"), itemgetter("contract")),
    Column(_("side"), lambda row: labels.SIDES.get(row["side"])),
    Column(_("price"), lambda row: cells.number(row["price"]), numeric=True),
    Column(_("lots in our books"), itemgetter("ours"), numeric=True),
    Column(_("lots in MXV's file"), itemgetter("theirs"), numeric=True),
]


def verdict(done: Reconciliation) -> str:
    if done.agrees:
        return cells.badge(_("Agrees"), "good")
    return cells.badge(_("Differs") if done.differences else _("Not fully compared"), "bad")


def differences(done: Reconciliation) -> Table:
    partly = _(
        "The file could not be fully compared, so it does not confirm our books. See the rows left out."
    )
    empty = _("The file agrees with our books.") if done.agrees else partly
    return Table(_("Differences"), _DIFFERENCE, done.differences, empty=empty)


class ReconciliationForm(forms.Form):
    trade_date = DayField(label=_("Trade date"), initial=lambda: WEEKDAYS.back(day_close.first_open_day()))
    subject = forms.ChoiceField(label=_("The file holds"), choices=Reconciliation.Subject.choices)
    file = SheetField(
        help_text=_(
            "With columns for the account, the contract and the lots; for trades, the side and price too."
        )
    )


class Reconcile(Action):
    needs = NEEDS
    form_class = ReconciliationForm
    title = _("Compare with MXV's file")
    explanation = _("You will see the result before it is recorded. No order, position or balance changes.")
    button = _("Preview")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return to_preview(self, Preview.purpose, given)

    def back(self) -> str:
        return self.list_of(Reconciliation)


class Preview(PreviewingUpload):
    needs = NEEDS
    purpose = "preview_reconciliation"
    title = Reconcile.title
    explanation = _("This is a preview. Recording it opens a break, unless the file agrees with our books.")
    button = _("Record the result")
    asks_for_check = False

    @cached_property
    def result(self) -> Reconciliation:
        return reconciliation.compare(**self.upload.options, **self.file)

    def tallies(self) -> list[Tally]:
        return [self.result.tally]

    def preview_rows(self) -> list[Row]:
        return list(self.result.tally.rows())

    def details(self) -> list[Panel]:
        return [differences(self.result)]

    def confirm(self) -> HttpResponse:
        done = reconciliation.reconcile(**self.upload.options, **self.file, by=self.staff)
        told = {"rows": done.rows, "left": len(done.tally.left_out), "count": len(done.differences)}
        message = _("Rows compared: %(rows)d. Left out: %(left)d. Differences: %(count)d.")
        return self.done(message % told, self.page_of(done))

    def back(self) -> str:
        return reverse("admin:reconcile")
