"""What every template knows about the installation."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from accounts.core import clock
from accounts.member.selectors import profile


def installation(request: HttpRequest) -> dict[str, Any]:
    # Both are read only by a template that shows them, so other pages cost no query.
    return {"sandbox": settings.SANDBOX, "member": SimpleLazyObject(profile), "business_time": clock.now}
