from typing import Any

from django.contrib.auth.forms import AuthenticationForm
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import TooManyRequests
from accounts.users import logins


class LoginForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("The username or password is wrong."),
    }

    def clean(self) -> dict[str, Any]:
        if username := self.cleaned_data.get("username"):
            try:
                logins.admit(username=username)
            except TooManyRequests as refusal:
                raise ValidationError(refusal.detail, code="rate_limited") from refusal
        cleaned = super().clean()
        user = self.user_cache
        if user is not None and not user.is_staff and not hasattr(user, "customer"):
            raise ValidationError(_("This login has no trading account."), code="no_account")
        return cleaned
