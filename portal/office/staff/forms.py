"""The forms by which staff sign in and are given logins."""

import re
from typing import Any

from django.contrib.auth import password_validation
from django.core.exceptions import ValidationError
from django.forms import CharField, Form, PasswordInput
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from unfold import forms

from accounts.core.refusals import Refusal
from accounts.users import logins
from accounts.users.forms import SignInForm, refuse_seen_password
from accounts.users.models import User

_NEW_PASSWORD = PasswordInput({"autocomplete": "new-password"})


class LoginForm(SignInForm):
    error_messages = {
        **SignInForm.error_messages,
        "invalid_login": _("The username or password is wrong, or this is not a staff login."),
    }

    def confirm_login_allowed(self, user: User) -> None:
        if not (user.is_active and user.is_staff):
            raise self.get_invalid_login_error()


class NewStaffForm(forms.UserCreationForm):  # type: ignore[misc]
    def clean_username(self) -> str:
        _refuse_account_number(self.cleaned_data["username"])
        username: str = super().clean_username()
        return username


class StaffForm(forms.UserChangeForm):  # type: ignore[misc]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password"].help_text = format_html(
            '<a class="o-link" href="../password/">{}</a>', _("Change password")
        )

    def clean_username(self) -> str:
        username: str = self.cleaned_data["username"]
        _refuse_account_number(username)
        return username


class OwnPasswordForm(forms.AdminOwnPasswordChangeForm):  # type: ignore[misc]
    def clean_old_password(self) -> str:
        password: str = self.cleaned_data["old_password"]
        try:
            logins.require_password(user=self.user, password=password)
        except Refusal as refusal:
            raise ValidationError(refusal.detail, code=refusal.code) from refusal
        return password

    def clean_new_password1(self) -> str:
        password: str = self.cleaned_data["new_password1"]
        refuse_seen_password(self.user, password)
        return password

    def save(self, commit: bool = True) -> User:
        user: User = self.user
        logins.change_password(user=user, password=self.cleaned_data["new_password1"])
        return user


class FirstPasswordForm(Form):
    password1 = CharField(label=_("New password"), max_length=200, strip=False, widget=_NEW_PASSWORD)
    password2 = CharField(label=_("New password again"), max_length=200, strip=False, widget=_NEW_PASSWORD)

    def clean_password1(self) -> str:
        password: str = self.cleaned_data["password1"]
        password_validation.validate_password(password)
        return password

    def clean_password2(self) -> None:
        if self.cleaned_data["password2"] != self.data.get("password1"):
            raise ValidationError(_("The two passwords differ."))


def _refuse_account_number(username: str) -> None:
    """Such a username would clash with the login of the customer who is later given that number."""
    if re.fullmatch("[0-9]{3}[CP][0-9]{7}", username.upper()):
        raise ValidationError(_("A name like an account number is kept for customers."))
