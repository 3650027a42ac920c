"""How a login is protected and where it is signed in."""

from typing import cast

from django.contrib import admin, messages
from django.contrib.auth.views import PasswordChangeView
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.users import devices, factors, lockout, logins
from accounts.users.models import Device, User
from portal.office.staff.forms import OwnPasswordForm
from portal.office.ui import cells
from portal.office.ui.pages import Link, page
from portal.office.ui.tables import Column, Facts, Table, buttons

_KINDS = {"browser": _("Browser"), "token": _("API token")}
DEVICE = [
    Column(_("device"), lambda row: cells.prose(row.name)),
    Column(_("kind"), lambda row: _KINDS[row.kind]),
    Column(_("signed in"), lambda row: wording.moment(row.created)),
    Column(_("last used"), lambda row: row.last_used and wording.moment(row.last_used)),
]
_FACTOR = [
    Column(
        _("status"),
        lambda row: cells.badge(_("On"), "good") if row.enrolled else cells.badge(_("Off"), "warn"),
    ),
    Column(_("recovery codes left"), lambda row: row.recovery_codes_left if row.enrolled else None),
]


def current(request: HttpRequest) -> Device:
    return Device(session_id=request.session.session_key)


def own_page(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    status = factors.status(user=user)

    def revoke(device: Device) -> str:
        if device.is_same(current(request)):
            return cells.badge(_("This browser"), "info")
        return cells.button(_("Sign the device out"), reverse("admin:revoke_device", args=[device.id]))

    return page(
        request,
        "office/security.html",
        title=_("Sign-in and security"),
        factor=Facts(_("Two-step verification"), _FACTOR, status, omit_empty=True),
        links=_own_actions(status.enrolled),
        devices=Table(
            _("Signed-in devices"), [*DEVICE, buttons("", revoke)], list(devices.signed_in(user=user))
        ),
    )


def help_for(login: User, request: HttpRequest) -> list[Link]:
    """The buttons with which this member of staff can help a login that cannot sign in."""
    links = []
    if lockout.is_locked(username=login.username):
        url = reverse("admin:unlock", args=[login.id])
        links.append(Link(_("Unlock signing in"), url, "key", "customers.change_account"))
    if request.user.is_superuser and login != request.user and logins.is_enrolled(login):
        url = reverse("admin:reset_factor", args=[login.id])
        links.append(Link(_("Reset two-step verification"), url, "phonelink_erase"))
    return links


def _own_actions(enrolled: bool) -> list[Link]:
    password = Link(_("Change password"), reverse("admin:password_change"))
    if not enrolled:
        return [Link(_("Set up two-step verification"), reverse("admin:enrol"), style="primary"), password]
    return [
        Link(_("Make new recovery codes"), reverse("admin:renew_codes")),
        Link(_("Turn off two-step verification"), reverse("admin:remove_factor")),
        password,
    ]


def own_password(request: HttpRequest) -> HttpResponseBase:
    if request.method == "GET" and cast(User, request.user).must_change_password:
        messages.warning(request, _("A colleague has seen this password. Choose one that only you know."))
    return PasswordChangeView.as_view(
        form_class=OwnPasswordForm,
        success_url=reverse("admin:password_change_done"),
        extra_context=admin.site.each_context(request),
    )(request)
