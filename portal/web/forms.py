from typing import Any

from django import forms
from django.contrib.auth import password_validation
from django.utils.translation import gettext_lazy as _

from accounts.users.forms import SignInForm, refuse_seen_password
from accounts.users.models import User


class LoginForm(SignInForm):
    error_messages = {
        **SignInForm.error_messages,
        "invalid_login": _("The username or password is wrong."),
    }

    def confirm_login_allowed(self, user: User) -> None:
        super().confirm_login_allowed(user)
        if not user.is_staff and not hasattr(user, "customer"):
            raise forms.ValidationError(_("This login has no trading account."), code="no_account")

    def lets_in(self, user: User) -> bool:
        return hasattr(user, "customer")


class ResetForm(forms.Form):
    name = forms.CharField(max_length=254)


class NewPasswordForm(forms.Form):
    password = forms.CharField(max_length=200, strip=False)
    repeat = forms.CharField(max_length=200, strip=False)

    def __init__(self, user: User, data: Any) -> None:
        super().__init__(data)
        self.user = user

    def clean_password(self) -> str:
        password: str = self.cleaned_data["password"]
        password_validation.validate_password(password, self.user)
        refuse_seen_password(self.user, password)
        return password

    def clean_repeat(self) -> None:
        if self.cleaned_data["repeat"] != self.data.get("password"):
            raise forms.ValidationError(_("The two passwords differ."))
