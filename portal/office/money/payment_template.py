"""Choosing the bank's template that payment lists fill."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from openpyxl.utils import get_column_letter

from accounts.funding import payments
from accounts.funding.models import PaymentList, PaymentTemplate
from accounts.funding.payment_files.layout import read_layout
from portal.office.ui import cells
from portal.office.ui.actions import Action
from portal.office.ui.forms import SheetField
from portal.office.ui.tables import Column, Facts, Panel, Table, fields


class OptionalSheetField(SheetField):
    def clean(self, data: Any, initial: Any = None) -> bytes:
        return super().clean(data, initial) if data else b""


class TemplateForm(forms.Form):
    file = OptionalSheetField(required=False, help_text=_("The bank's XLSX workbook for bulk payments."))
    own_layout = forms.BooleanField(label=_("Use the portal's own layout instead"), required=False)

    def clean(self) -> dict[str, Any]:
        if not self.errors and bool(self.cleaned_data["file"]) == self.cleaned_data["own_layout"]:
            raise forms.ValidationError(_("Either choose a file or tick the box."))
        return self.cleaned_data


class Choose(Action):
    needs = "funding.add_paymentlist"
    form_class = TemplateForm
    title = _("The bank's template")
    explanation = _(
        "Payment lists are written under its headings, in place of any sample payments. The rest is kept. "
        "Without a template, they are in the portal's own layout."
    )
    button = _("Save")

    def panels(self) -> list[Panel]:
        if (template := payments.template_in_use()) is None:
            return []
        layout = read_layout(bytes(template.content))
        facts = [
            *fields(PaymentTemplate, "name", "time", "uploaded_by"),
            Column(_("sheet"), lambda row: layout.sheet),
            Column(_("first payment on row"), lambda row: layout.first_row),
        ]
        labels = {column: meaning.label for meaning, column in layout.columns.items()}
        shown = [
            Column(_("column"), lambda row: cells.prose(f"{get_column_letter(row[0])} · {row[1]}")),
            Column(_("filled with"), lambda row: cells.prose(labels.get(row[0], _("Nothing")))),
        ]
        return [
            Facts(_("Template in use"), facts, template),
            Table(_("Columns"), shown, list(layout.headings.items())),
        ]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        if given["own_layout"]:
            payments.use_own_layout(by=self.staff)
            return self.done(gettext("Payment lists are now in the portal's own layout."))
        payments.use_template(name=str(self.request.FILES["file"]), data=given["file"], by=self.staff)
        return self.done(
            gettext("Payment lists now fill this template. Check its columns."), self.request.path
        )

    def back(self) -> str:
        return self.list_of(PaymentList)
