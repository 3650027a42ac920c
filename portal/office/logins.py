"""The forms by which staff sign in and are given logins."""

import re
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from knox.models import AuthToken
from unfold import forms

from accounts.core.refusals import TooManyRequests
from accounts.users import logins
from accounts.users.models import User


class LoginForm(forms.AuthenticationForm):  # type: ignore[misc]
    error_messages = {
        **forms.AuthenticationForm.error_messages,
        "invalid_login": _("The username or password is wrong, or this is not a staff login."),
    }

    def clean(self) -> dict[str, Any]:
        if username := self.cleaned_data.get("username"):
            try:
                logins.admit(username=username)
            except TooManyRequests as refusal:
                raise ValidationError(refusal.detail, code="rate_limited") from refusal
        cleaned: dict[str, Any] = super().clean()
        return cleaned


class NewStaffForm(forms.UserCreationForm):  # type: ignore[misc]
    def clean_username(self) -> str:
        _refuse_account_number(self.cleaned_data["username"])
        username: str = super().clean_username()
        return username


class StaffForm(forms.UserChangeForm):  # type: ignore[misc]
    def clean_username(self) -> str:
        username: str = self.cleaned_data["username"]
        _refuse_account_number(username)
        return username


class OwnPasswordForm(forms.AdminOwnPasswordChangeForm):  # type: ignore[misc]
    def save(self, commit: bool = True) -> User:
        user: User = self.user
        logins.change_password(user=user, password=self.cleaned_data["new_password1"])
        return user


class StaffPasswordForm(forms.AdminPasswordChangeForm):  # type: ignore[misc]
    def save(self, commit: bool = True) -> User:
        user: User = super().save()
        AuthToken.objects.filter(user=user).delete()  # Whoever knew the old password may have made one.
        return user


def _refuse_account_number(username: str) -> None:
    """It would stand in the way of the customer who is one day given that number."""
    if re.fullmatch("[0-9]{3}[CP][0-9]{7}", username.upper()):
        raise ValidationError(_("A name like an account number is kept for customers."))
