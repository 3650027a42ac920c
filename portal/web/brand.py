"""The member's logo and colour. An address names its content, so a browser may keep the answer for good."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from accounts.member import colours
from accounts.member.models import Logo

_for_good = cache_control(public=True, max_age=365 * 86400, immutable=True)


@require_safe
@_for_good
def logo(request: HttpRequest, digest: str, form: str) -> HttpResponse:
    content = get_object_or_404(Logo.objects.values_list(form, flat=True), digest=digest)
    return HttpResponse(content, "image/png", headers={"Content-Security-Policy": "default-src 'none'"})


@require_safe
@_for_good
def stylesheet(request: HttpRequest, colour: str) -> HttpResponse:
    return HttpResponse(colours.stylesheet(f"#{colour}"), "text/css")
