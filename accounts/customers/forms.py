"""The field in which a bank is chosen, on the application form and in the back office."""

from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from accounts.core.sheets.words import tidy
from accounts.customers import banks


class BankInput(forms.TextInput):
    """A text box whose list of banks narrows as the user types. It needs no script."""

    def render(
        self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None
    ) -> SafeString:
        list_id = f"{name}_choices"
        box = super().render(name, value, {**(attrs or {}), "list": list_id, "autocomplete": "off"}, renderer)
        rows = ((bank.name, bank.vietnamese_name, bank.bin) for bank in banks.BANKS)
        options = format_html_join("", '<option value="{0}">{0} · {1} · {2}</option>', rows)
        return format_html('{}<datalist id="{}">{}</datalist>', box, list_id, options)


class BankField(forms.CharField):
    """Gives a listed bank's usual name, however it was typed. Any other text is kept."""

    def __init__(self, *, required: bool = True) -> None:
        widget = BankInput({"placeholder": _("Type to choose from the list")})
        super().__init__(label=_("Bank"), max_length=100, required=required, widget=widget)

    def to_python(self, value: Any) -> str:
        text = " ".join(tidy(super().to_python(value) or "").split())
        return bank.name if (bank := banks.named(text)) else text
