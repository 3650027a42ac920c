"""Recording a transfer of the member's."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from portal.office.ui.actions import Action
from portal.office.ui.number_fields import AmountField
from trading.settlement import member
from trading.settlement.models import Transfer


class TransferForm(forms.Form):
    kind = forms.ChoiceField(label=_("Kind"), choices=[("", ""), *Transfer.Kind.choices])
    amount = AmountField(label=_("Amount"))
    reference = forms.CharField(
        label=_("Reference"), max_length=64, help_text=_("The bank's or MXV's. Each is recorded only once.")
    )


class RecordTransfer(Action):
    needs = "settlement.add_transfer"
    form_class = TransferForm
    title = button = _("Record a transfer")
    explanation = _("Of money that has moved already. No customer's balance changes.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        member.record_transfer(**given, by=self.staff)
        return self.done(str(_("The transfer is recorded.")))

    def back(self) -> str:
        return self.list_of(Transfer)
