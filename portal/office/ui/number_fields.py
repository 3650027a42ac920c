"""Fields for amounts and prices, typed in either language. An ambiguous number is refused."""

import re
import unicodedata
from decimal import Decimal
from typing import Any

from babel.numbers import get_group_symbol
from django import forms
from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _

from accounts.core import wording
from accounts.core.money import MAX_VND

LONGEST = 40

_UNIT = re.compile(r"\s*(₫|đ|vnd|vnđ)\Z", re.IGNORECASE)
_WHOLE = re.compile(r"[0-9]+|[1-9][0-9]{0,2}([., ])[0-9]{3}(\1[0-9]{3})*")
_FRACTION = re.compile(
    r"[0-9]*[.,][0-9]{1,2}|0[.,][0-9]+|[0-9 .]*[ .][0-9]{3},[0-9]+|[0-9 ,]*[ ,][0-9]{3}\.[0-9]+"
)
_PRICE = re.compile(r"-?[0-9]{1,9}([.,][0-9]{1,8})?")
_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}([.,])[0-9]{3}")


def read_amount(typed: str, least: int = 1) -> int:
    """Whole dong. The dong has no fractions, so a mark before three digits can only group them."""
    text = _UNIT.sub("", _plain(typed))
    if not _WHOLE.fullmatch(text):
        raise ValidationError(_why_not_an_amount(text))
    amount = int(re.sub("[., ]", "", text))
    if amount < least:
        raise ValidationError(_("The amount must be more than zero."))
    if amount > MAX_VND:
        raise ValidationError(_("The amount can be %(most)s at most.") % {"most": wording.vnd(MAX_VND)})
    return amount


def read_price(typed: str) -> Decimal:
    """Either decimal mark will do, except where it looks like the thousands of the page's language."""
    text = _plain(typed)
    if not _PRICE.fullmatch(text):
        raise ValidationError(
            _("Write the price with no thousands separator, and at most 9 digits and 8 decimals.")
        )
    doubtful = _LIKE_THOUSANDS.fullmatch(text)
    if doubtful and doubtful[1] == get_group_symbol(translation.get_language()):
        whole, part = text.split(doubtful[1])
        decimal = f"{whole}{',' if doubtful[1] == '.' else '.'}{part}"
        raise ValidationError(
            _("%(typed)s can be read in two ways. Write %(whole)s or %(decimal)s.")
            % {"typed": text, "whole": whole + part, "decimal": decimal}
        )
    return Decimal(text.replace(",", "."))


class AmountField(forms.Field):
    widget = forms.TextInput({"inputmode": "numeric", "autocomplete": "off", "data-amount": True})

    def __init__(self, *, least: int = 1, **options: Any) -> None:
        super().__init__(**options)
        self.least = least

    def to_python(self, value: Any) -> int | None:
        return read_amount(value, self.least) if value and value.strip() else None


class PriceField(forms.Field):
    widget = forms.TextInput({"autocomplete": "off"})

    def to_python(self, value: Any) -> Decimal | None:
        return read_price(value) if value and value.strip() else None


def _plain(typed: str) -> str:
    if len(typed) > LONGEST:
        raise ValidationError(_("Use at most %(most)d characters.") % {"most": LONGEST})
    # Fold the no-break spaces of pasted text, but not digits: NFKC would read "10²" as 102.
    return "".join(" " if unicodedata.category(char) == "Zs" else char for char in typed).strip()


def _why_not_an_amount(text: str) -> str:
    if text.startswith(("-", "−")):
        return _("The amount must be more than zero.")
    if _FRACTION.fullmatch(text):
        return _("This has a fractional part. Write a whole number of dong.")
    if re.fullmatch("[0-9., ]+", text):
        return _(
            "The digits are grouped irregularly. Group them in threes with one separator, or not at all."
        )
    return _("Write the amount in digits, such as 100.000.000 or 100,000,000.")
