from django.conf import settings
from django.contrib import admin
from django.urls import include, path, re_path

from portal.api.problems import not_found
from portal.stack import failures
from portal.stack.health import healthz, readyz
from portal.stack.metrics import metrics

admin.autodiscover()

handler500 = failures.server_error

urlpatterns = [
    path("api/v1/", include("portal.api.urls")),
    *([path("api/v1/sandbox/", include("portal.sandbox.api"))] if settings.SANDBOX else []),
    re_path("^api/", not_found),
    path("healthz", healthz),
    path("readyz", readyz),
    path("metrics", metrics),
    path("office/", admin.site.urls),
    path("", include("portal.web.urls")),
]
