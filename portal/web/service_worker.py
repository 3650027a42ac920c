from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe


@require_safe
@cache_control(no_cache=True)
def script(request: HttpRequest) -> HttpResponse:
    """Served from the root, since a service worker's scope cannot be wider than its own folder."""
    built = settings.ASSETS_DIR / "static/dist/web/service-worker.js"
    return HttpResponse(built.read_bytes(), content_type="text/javascript; charset=utf-8")
