"""A member of staff's own second factor and devices, and helping others back in."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters

from accounts.controls import staff
from accounts.users import devices, factors, lockout, logins
from accounts.users.forms import code_field
from accounts.users.models import Device, SecondFactor, User
from portal.office.staff import security
from portal.office.staff.forms import FirstPasswordForm
from portal.office.staff.proposing import tell
from portal.office.ui.actions import Action
from portal.office.ui.pages import page
from portal.office.ui.tables import Column, Facts, Panel

_ENROLLING = "enrolling"


class PasswordForm(forms.Form):
    password = forms.CharField(
        label=_("Password"),
        max_length=200,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password", "autofocus": True}),
    )


class ProofForm(PasswordForm):
    otp = code_field(help_text=_("From your authenticator app, or a recovery code."))


class FirstCodeForm(forms.Form):
    otp = code_field()


@method_decorator(sensitive_post_parameters(), "dispatch")
class OnOwnLogin(Action):
    def is_permitted(self) -> bool:
        return True

    def back(self) -> str:
        return reverse("admin:security")

    @property
    def here(self) -> Device:
        return security.current(self.request)

    def _reveal(self, codes: list[str]) -> HttpResponse:
        return page(self.request, "office/recovery_codes.html", title=_("Recovery codes"), codes=codes)


class Enrol(OnOwnLogin):
    form_class = PasswordForm
    template_name = "office/enrol.html"
    title = _("Set up two-step verification")
    explanation = _(
        "Signing in will need a code from an authenticator app on your phone, as well as your password."
    )
    button = _("Continue")

    def is_compulsory(self) -> bool:
        return logins.must_enrol(self.staff)

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        # Only the session that gave the password is shown the key.
        self.request.session[_ENROLLING] = factors.begin(user=self.staff, **given).id
        return HttpResponseRedirect(reverse("admin:confirm_factor"))


class Confirm(OnOwnLogin):
    form_class = FirstCodeForm
    template_name = "office/enrol.html"
    title = Enrol.title
    explanation = _(
        "Scan this with your authenticator app, or type the key into it. Then enter the code that it shows."
    )
    button = _("Turn on")

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        begun = SecondFactor.objects.filter(user=self.staff, confirmed=False)
        factor = begun.filter(id=request.session.get(_ENROLLING, 0)).first()
        if factor is None:
            return HttpResponseRedirect(self.back())
        self.extra_context = {"enrolment": factors.enrolment(factor)}
        return super().dispatch(request, *args, **kwargs)

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self._reveal(factors.confirm(user=self.staff, keep=self.here, **given))


class RenewCodes(OnOwnLogin):
    form_class = ProofForm
    title = button = _("Make new recovery codes")
    explanation = _("The old ones will stop working.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self._reveal(factors.renew_recovery_codes(user=self.staff, **given))


class RemoveFactor(OnOwnLogin):
    form_class = ProofForm
    title = button = _("Turn off two-step verification")
    explanation = _(
        "Your app's codes and your recovery codes will stop working. To change phones, then set it up again."
    )
    style = "danger"

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        factors.remove(user=self.staff, keep=self.here, **given)
        return self.done(str(_("Two-step verification is off.")))


class Revoke(OnOwnLogin):
    title = button = _("Sign the device out")
    style = "danger"

    @cached_property
    def device(self) -> Device:
        return get_object_or_404(self.staff.devices, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [Facts("", security.DEVICE, self.device)]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        devices.revoke(user=self.staff, device_id=self.device.id)
        return self.done(str(_("The device is signed out.")))


class OnLogin(Action):
    @cached_property
    def login(self) -> User:
        return get_object_or_404(User, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        name = Column(
            _("name"), lambda row: row.customer.name if hasattr(row, "customer") else row.get_full_name()
        )
        return [Facts("", [Column(_("Username"), lambda row: row.username), name], self.login)]

    def back(self) -> str:
        return self.page_of(self.login.customer.account if hasattr(self.login, "customer") else self.login)


class Unlock(OnLogin):
    title = button = _("Unlock signing in")
    explanation = _(
        "Its wrong passwords and codes are forgotten. First make sure that they were the owner's own."
    )

    def is_permitted(self) -> bool:
        may_help = self.staff.has_perm("customers.change_account")
        return self.staff.is_superuser or (may_help and hasattr(self.login, "customer"))

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        lockout.unlock(username=self.login.username)
        return self.done(_("%(login)s can sign in again.") % {"login": self.login})


class ResetFactor(OnLogin):
    title = button = _("Reset two-step verification")
    explanation = _(
        "The login is signed out everywhere, and its password alone will then let it in. "
        "First make sure who is asking."
    )
    style = "danger"

    def is_permitted(self) -> bool:
        return self.staff.is_superuser

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        if not hasattr(self.login, "customer"):
            tell(self.request, staff.reset_factor(login_id=self.login.id, by=self.staff))
            return HttpResponseRedirect(self.back())
        factors.reset(user=self.login, by=self.staff)
        return self.done(_("Two-step verification of %(login)s is reset.") % {"login": self.login})


@method_decorator(sensitive_post_parameters(), "dispatch")
class SetPassword(OnLogin):
    form_class = FirstPasswordForm
    title = button = _("Give a new password")
    explanation = _(
        "The login is signed out everywhere, and must change this password when it next signs in."
    )

    def is_permitted(self) -> bool:
        return self.staff.is_superuser

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        tell(
            self.request,
            staff.set_password(login_id=self.login.id, password=given["password1"], by=self.staff),
        )
        return HttpResponseRedirect(self.back())
