"""Recording a transfer of the member's."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from portal.office.approvals.actions import ProposingFigures
from portal.office.ui.number_fields import AmountField
from trading.settlement.models import Transfer
from trading.treasury.member_approvals import draft_transfer


class TransferForm(forms.Form):
    kind = forms.ChoiceField(label=_("Kind"), choices=[("", ""), *Transfer.Kind.choices])
    amount = AmountField(label=_("Amount"))
    reference = forms.CharField(
        label=_("Reference"), max_length=64, help_text=_("The bank's or MXV's. Each is recorded only once.")
    )


class RecordTransfer(ProposingFigures):
    needs = "settlement.add_transfer"
    form_class = TransferForm
    title = _("Record a transfer")
    explanation = _("Of money that has moved already. No customer's balance changes.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(draft_transfer(**given, by=self.staff))

    def back(self) -> str:
        return self.list_of(Transfer)
