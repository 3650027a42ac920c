"""The form fields of this subject."""

import re
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.controls.account_lists import MOST_ACCOUNTS
from accounts.core.days import next_month
from accounts.customers.models import Account
from portal.office.ui.forms import DayField, today

MONTHS_AHEAD = 13
MOST_NAMED = 10


class AccountsField(forms.CharField):
    """Account numbers, typed or pasted from a spreadsheet, read as the accounts' ids."""

    widget = forms.Textarea({"rows": 3})

    def __init__(self, **options: Any) -> None:
        told = _("Account numbers, parted by spaces, commas or lines.")
        super().__init__(**{"label": _("Accounts"), "help_text": told, **options})

    def clean(self, value: Any) -> list[int]:
        numbers = dict.fromkeys(re.findall(r"[^\s,;]+", super().clean(value).upper()))
        if self.required and not numbers:
            raise forms.ValidationError(self.error_messages["required"])
        if len(numbers) > MOST_ACCOUNTS:
            raise forms.ValidationError(
                _("Give at most %(most)d accounts at a time.") % {"most": MOST_ACCOUNTS}
            )
        found = dict(Account.objects.filter(number__in=numbers).values_list("number", "id"))
        if unknown := [number[:20] for number in numbers if number not in found]:
            named = ", ".join(unknown[:MOST_NAMED])
            raise forms.ValidationError(_("No account has the number %(number)s.") % {"number": named})
        return list(found.values())


class PercentField(forms.Field):
    widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})

    def to_python(self, value: Any) -> Decimal | None:
        if not (text := (value or "").strip().removesuffix("%").strip().replace(",", ".")):
            return None
        if not re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,2})?", text) or Decimal(text) > 100:
            raise forms.ValidationError(_("Write a percentage from 0 to 100, with two decimals at most."))
        return Decimal(text)


class SinceField(DayField):
    def __init__(self) -> None:
        super().__init__(label=_("In force from"), initial=today)

    def validate(self, value: date) -> None:
        super().validate(value)
        if value < today():
            raise forms.ValidationError(_("It cannot start before today's trade date."))


class MonthField(forms.TypedChoiceField):
    """This month or one that is to come, read as its first day."""

    def __init__(self, *, from_next: bool = False) -> None:
        def choices() -> list[tuple[str, str]]:
            months = [next_month(today()) if from_next else today().replace(day=1)]
            while len(months) < MONTHS_AHEAD:
                months.append(next_month(months[-1]))
            return [(month.isoformat(), f"{month:%m/%Y}") for month in months]

        super().__init__(label=_("From the month"), choices=choices, coerce=date.fromisoformat)


def reason() -> forms.CharField:
    return forms.CharField(label=_("Reason"), max_length=200, help_text=_("Only staff see it."))
