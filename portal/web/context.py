"""What every template knows about the installation."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest

from accounts.core import clock


def installation(request: HttpRequest) -> dict[str, Any]:
    # A template calls `business_time` when it shows it, so other pages cost no query.
    return {"sandbox": settings.SANDBOX, "member_name": settings.MEMBER_NAME, "business_time": clock.now}
