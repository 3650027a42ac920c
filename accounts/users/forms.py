"""The two steps of signing in, as the customer's page and the back office both ask them."""

import time
from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Refusal
from accounts.users import clients, codes, logins, reasons
from accounts.users.models import User

CODE_WAIT_SECONDS = 300
_HALFWAY = "halfway"


def code_field(**options: Any) -> forms.CharField:
    attributes = {"autocomplete": "one-time-code", "autocapitalize": "none", "spellcheck": "false"}
    return forms.CharField(
        label=_("Verification code"),
        max_length=codes.MAX_LENGTH,
        widget=forms.TextInput(attributes),
        **options,
    )


def refuse_seen_password(user: User, password: str) -> None:
    if user.must_change_password and user.check_password(password):
        raise forms.ValidationError(_("Choose a password other than the one that you were given."))


class SignInForm(AuthenticationForm):
    """Between the steps the session remembers who gave a password, and is not yet signed in."""

    request: HttpRequest
    otp = code_field(required=False, help_text=_("From your authenticator app, or a recovery code."))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["otp"].widget.attrs["autofocus"] = True
        self.asks_code = self._is_second_step = "otp" in self.data and "password" not in self.data
        if self._is_second_step:
            self.fields["username"].required = self.fields["password"].required = False

    def lets_in(self, user: User) -> bool:
        """False for a user who belongs on the other sign-in page, and so is not asked for a code."""
        return True

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        try:
            user = self._halfway() if self._is_second_step else self._identify()
            self.confirm_login_allowed(user)
            if self.lets_in(user):
                self._verify(user)
        except Refusal as refusal:
            if refusal.code == reasons.WRONG_CREDENTIALS.code:
                raise self.get_invalid_login_error() from refusal
            raise forms.ValidationError(refusal.detail, code=refusal.code) from refusal
        self.user_cache = user
        return self.cleaned_data

    @property
    def is_prompt(self) -> bool:
        """Whether nothing is wrong, and only the code is still to come."""
        return not self._is_second_step and self.has_error("__all__", reasons.OTP_REQUIRED.code)

    def _identify(self) -> User:
        given = {name: self.cleaned_data[name] for name in ("username", "password")}
        return logins.identify(**given, client=clients.of_browser(self.request))

    def _verify(self, user: User) -> None:
        if not self._is_second_step and logins.is_enrolled(user):
            self.asks_code = True
            self.request.session.cycle_key()  # A new session key, against session fixation.
            self.request.session[_HALFWAY] = [user.id, user.get_session_auth_hash(), time.time()]
        client = clients.of_browser(self.request)
        logins.verify(user=user, otp=self.cleaned_data["otp"], client=client)
        with transaction.atomic():
            clients.note_sign_in(user=user, client=client)
        self.request.session.pop(_HALFWAY, None)

    def _halfway(self) -> User:
        user_id, password_mark, since = self.request.session.get(_HALFWAY, (None, "", 0))
        user = User.objects.filter(id=user_id).first()
        if (
            not user
            or user.get_session_auth_hash() != password_mark
            or time.time() - since > CODE_WAIT_SECONDS
        ):
            self.asks_code = False
            raise forms.ValidationError(_("That took too long. Sign in again."), code="too_late")
        return user
