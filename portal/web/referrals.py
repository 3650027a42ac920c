"""An introducer's link, `/apply?ref=CODE`. A cookie keeps the code until the visitor applies."""

from collections.abc import Callable
from datetime import timedelta
from functools import wraps

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from accounts.introducers import selectors
from accounts.introducers.models import Introducer

COOKIE = "referral"
KEPT = timedelta(days=30)


def introducer_of(request: HttpRequest) -> Introducer | None:
    """Of the last good link that this browser followed."""
    return selectors.by_code(request.GET.get("ref", "")) or selectors.by_code(request.COOKIES.get(COOKIE, ""))


def remembering(view: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    @wraps(view)
    def remembered(request: HttpRequest) -> HttpResponse:
        response = view(request)
        if introducer := selectors.by_code(request.GET.get("ref", "")):
            secure = settings.SESSION_COOKIE_SECURE
            response.set_cookie(COOKIE, introducer.code, KEPT, secure=secure, httponly=True, samesite="Lax")
        return response

    return remembered
