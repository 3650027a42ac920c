"""Who may call what, and how often."""

from typing import Any, cast

from django.conf import settings
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from accounts.controls import brokers
from accounts.core.db.prepared import Parameter, prepared
from accounts.core.redis import rate_limits
from accounts.core.refusals import Refusal
from accounts.customers.models import Account
from accounts.users.models import User


def user_of(request: Request) -> User:
    return cast(User, request.user)


def account_id_of(request: Request) -> int:
    """The caller's own account, as `IsCustomer` found it. No customer's route names an account."""
    return cast(int, request.META["portal.account_id"])


@prepared
def owned_account(user_id: Parameter) -> QuerySet[Account, int]:
    return Account.objects.filter(customer__user=user_id).values_list("id", flat=True)


class IsCustomer(BasePermission):
    message = _("This is for customers, and this login has no account.")

    def has_permission(self, request: Request, view: Any) -> bool:
        if not request.user.is_authenticated:
            return False
        account_id = getattr(request.auth, "account_id", None) or owned_account.first(request.user.pk)
        request.META["portal.account_id"] = account_id
        return account_id is not None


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


def count_requests(user_ids: list[int]) -> dict[str, Refusal]:
    return rate_limits.count_each(
        what="api", whos=list(map(str, user_ids)), per_minute=settings.REQUESTS_PER_MINUTE
    )


class PerLogin(BaseThrottle):
    """For sessions. A token is counted as it is looked up."""

    def allow_request(self, request: Request, view: Any) -> bool:
        if request.auth is None and request.user.is_authenticated:
            for refusal in count_requests([user_of(request).id]).values():
                raise refusal
        return True
