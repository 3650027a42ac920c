"""Checks on typed fields, shared by the back office's forms and the API."""

from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _

# It travels in FIX messages, where a control character would end the field.
exchange_id = RegexValidator(
    r"\A[0-9A-Za-z_.-]{1,64}\Z", _("Use only letters, digits, dots, dashes and underscores.")
)
bank_account_number = RegexValidator(
    r"\A[0-9A-Za-z]{4,34}\Z", _("Use 4 to 34 digits or letters, with no spaces.")
)
phone = RegexValidator(r"\A\+?[0-9][0-9 .-]{6,18}\Z", _("Enter a phone number, such as 0900 000 000."))
