"""What a browser needs to install the screen."""

from django.http import HttpRequest, JsonResponse
from django.templatetags.static import static
from django.views.decorators.http import require_safe

from accounts.member.selectors import profile


@require_safe
def manifest(request: HttpRequest) -> JsonResponse:
    member = profile()
    icons = [
        {
            "src": member.icon_url or static(f"web/icon-{size}.png"),
            "sizes": f"{size}x{size}",
            "type": "image/png",
            "purpose": purpose,
        }
        for size in ((512,) if member.icon_url else (192, 512))
        for purpose in ("any", "maskable")
    ]
    described = {
        "id": "/",
        "name": member.name,
        "start_url": "/",
        "scope": "/",
        "display": "standalone",
        "background_color": "#131924",
        "theme_color": "#131924",
        "icons": icons,
    }
    return JsonResponse(described, content_type="application/manifest+json")
