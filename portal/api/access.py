"""Who may call what."""

from typing import Any, cast

from django.utils.translation import gettext_lazy as _
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from accounts.controls import brokers
from accounts.users.models import Device, User


def user_of(request: Request) -> User:
    return cast(User, request.user)


def device_of(request: Request) -> Device:
    """An unsaved device that holds only the caller's token or session."""
    return Device(token=request.auth) if request.auth else Device(session_id=request.session.session_key)


def account_id_of(request: Request) -> int:
    """The id of the caller's own account, in a view that requires `IsCustomer`."""
    return cast(int, user_of(request).account_id)


class IsCustomer(BasePermission):
    message = _("This is for customers, and this login has no account.")

    def has_permission(self, request: Request, view: Any) -> bool:
        return request.user.is_authenticated and user_of(request).account_id is not None


class IsOwnStaff(BasePermission):
    """The member's own staff, and not a brokerage member's."""

    def has_permission(self, request: Request, view: Any) -> bool:
        return request.user.is_staff and not brokers.is_confined(request.user)


class IsPermittedStaff(BasePermission):
    """Staff who hold the permission that the view's `needs` names for the method.

    A brokerage member's staff reach only the methods that the view lists in `for_brokers`.
    """

    def has_permission(self, request: Request, view: Any) -> bool:
        needs: dict[str, str] = view.needs
        if not request.user.is_staff:
            return False
        method = "GET" if request.method == "HEAD" else request.method
        if brokers.is_confined(request.user) and method not in getattr(view, "for_brokers", []):
            return False
        return method not in needs or request.user.has_perm(needs[method])
