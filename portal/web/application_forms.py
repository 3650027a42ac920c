"""What an applicant fills in."""

from datetime import date
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import password_validation
from django.core.validators import MinValueValidator
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from accounts.agreements.models import Agreement
from accounts.agreements.selectors import in_force
from accounts.agreements.services import Consent
from accounts.core.refusals import Refusal
from accounts.core.sheets.words import tidy
from accounts.customers import validators
from accounts.customers.forms import BankField
from accounts.customers.models import Customer
from accounts.onboarding import documents
from accounts.onboarding.models import Document
from accounts.users.clients import Client


class LineField(forms.CharField):
    def __init__(self, *, autocomplete: str = "off", kind: str = "text", **options: Any) -> None:
        super().__init__(widget=forms.TextInput({"autocomplete": autocomplete, "type": kind}), **options)

    def to_python(self, value: Any) -> str:
        return " ".join(tidy(super().to_python(value) or "").split())


class DocumentField(forms.FileField):
    def __init__(self, kind: Document.Kind, **options: Any) -> None:
        widget = forms.FileInput({"accept": ",".join(documents.TYPES.values())})
        super().__init__(label=kind.label, widget=widget, **options)
        self.kind = kind

    def clean(self, data: Any, initial: Any = None) -> documents.Upload | None:
        if not (file := super().clean(data, initial)):
            return None
        try:
            return documents.checked(kind=self.kind, content=file.read(documents.MAX_BYTES + 1))
        except Refusal as refusal:
            raise forms.ValidationError(refusal.detail) from refusal


class DocumentsForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            if not isinstance(field, forms.BooleanField):
                field.widget.attrs["class"] = "input"

    def uploads(self) -> list[documents.Upload]:
        return [value for value in self.cleaned_data.values() if isinstance(value, documents.Upload)]


def _password(label: Any, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, min_length=10, max_length=200, strip=False, widget=widget, **options)


class ApplicationForm(DocumentsForm):
    id_kind = forms.ChoiceField(
        label=_("Applying as"),
        choices=[
            (Customer.IdKind.CITIZEN_ID, _("An individual, with a citizen id")),
            (Customer.IdKind.PASSPORT, _("An individual, with a passport")),
            (Customer.IdKind.BUSINESS_REGISTRATION, _("An organisation")),
        ],
    )
    name = LineField(
        label=_("Full name"), max_length=200, autocomplete="name", help_text=_("As it is on the document.")
    )
    id_number = LineField(label=_("Number of the document"), max_length=40)
    date_of_birth = forms.DateField(
        label=_("Date of birth"),
        required=False,
        input_formats=["%Y-%m-%d", "%d/%m/%Y"],
        validators=[MinValueValidator(date(1900, 1, 1), _("Check the year of birth."))],
        widget=forms.DateInput({"type": "date", "max": "2099-12-31", "autocomplete": "bday"}),
    )
    representative = LineField(label=_("Legal representative"), max_length=200, required=False)
    email = forms.EmailField(
        label=_("E-mail"), max_length=254, help_text=_("We send the link to your application here.")
    )
    phone = LineField(label=_("Phone"), validators=[validators.phone], autocomplete="tel", kind="tel")
    address = LineField(label=_("Postal address"), max_length=300, autocomplete="street-address")
    bank_name = BankField()
    bank_account_number = LineField(label=_("Bank account number"), max_length=60)
    bank_holder = LineField(
        label=_("Account holder"),
        max_length=200,
        help_text=_(
            "The applicant's own name, with or without accents. Withdrawals go only to this account."
        ),
    )
    front = DocumentField(Document.Kind.FRONT)
    back = DocumentField(Document.Kind.BACK, required=False)
    portrait = DocumentField(Document.Kind.PORTRAIT, help_text=_("Holding their identity document."))
    other = DocumentField(Document.Kind.OTHER, required=False, help_text=_("Optional."))
    password = _password(_("Password"), help_text=_("At least 10 characters."))
    repeat = _password(_("Password again"))
    accepted = forms.CharField(error_messages={"required": _("Accept the risk disclosure to apply.")})
    """The version of the risk disclosure that was shown beside the checkbox."""
    read_in = forms.ChoiceField(choices=settings.LANGUAGES, required=False)
    """The language in which the page showed the agreements. A program that showed none leaves it out."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.in_force = list(in_force())
        told = {"required": _("Read this and tick the box to apply.")}
        for agreement in self.in_force:  # A box's value is the id of the version that was shown.
            required = "read_in" in self.data
            self.fields[agreement.kind] = forms.IntegerField(required=required, error_messages=told)

    def agreements(self) -> list[tuple[Agreement, str, forms.BoundField]]:
        language = translation.get_language() or ""
        return [(each, each.text(language), self[each.kind]) for each in self.in_force]

    def consent(self, client: Client) -> Consent | None:
        if not (language := self.cleaned_data["read_in"]):
            return None
        ticked = [self.cleaned_data[each.kind] for each in self.in_force]
        return Consent(agreement_ids=ticked, language=language, client=client)

    def sections(self) -> list[tuple[object, list[forms.BoundField]]]:
        names = {
            _("Identity"): ["id_kind", "name", "id_number", "date_of_birth", "representative"],
            _("Contact details"): ["email", "phone", "address"],
            _("Your bank account"): ["bank_name", "bank_account_number", "bank_holder"],
            _("Documents"): ["front", "back", "portrait", "other"],
            _("Password"): ["password", "repeat"],
        }
        return [(title, [self[name] for name in group]) for title, group in names.items()]

    def clean_bank_account_number(self) -> str:
        number: str = self.cleaned_data["bank_account_number"].translate(str.maketrans("", "", " .-"))
        validators.bank_account_number(number)
        return number

    def clean_password(self) -> str:
        password: str = self.cleaned_data["password"]
        password_validation.validate_password(password)
        return password

    def clean_repeat(self) -> None:
        if self.cleaned_data["repeat"] != self.data.get("password"):
            raise forms.ValidationError(_("The two passwords differ."))


class AnswerForm(DocumentsForm):
    text = forms.CharField(
        label=_("Your answer"), max_length=2000, required=False, widget=forms.Textarea({"rows": 4})
    )
    front = DocumentField(Document.Kind.FRONT, required=False)
    back = DocumentField(Document.Kind.BACK, required=False)
    portrait = DocumentField(Document.Kind.PORTRAIT, required=False)
    other = DocumentField(Document.Kind.OTHER, required=False)
