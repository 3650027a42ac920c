"""Sets up the admin site. Django finds this module by its name, and only the web role loads it."""

import knox.admin  # noqa: F401  # It registers AuthToken, which is unregistered below.
from django.contrib import admin
from knox.models import AuthToken

from portal.office import subjects, urls
from portal.office.staff.forms import LoginForm

subjects.load("lists")
admin.site.unregister(AuthToken)
admin.site.login_form = LoginForm
admin.site.logout_template = "office/signed_out.html"
admin.site.extra_urls = lambda: urls.patterns  # type: ignore[attr-defined]
