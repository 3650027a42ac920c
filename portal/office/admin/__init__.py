"""The lists and records. Django's admin finds this package by its name."""

import knox.admin  # noqa: F401  # It registers what is taken off again below.
from django.contrib import admin
from knox.models import AuthToken

from portal.office import urls
from portal.office.admin import (  # noqa: F401
    accounts,
    applications,
    bank,
    controls,
    days,
    markets,
    money,
    oversight,
    risk,
    staff,
    trading,
)
from portal.office.logins import LoginForm

admin.site.unregister(AuthToken)
admin.site.login_form = LoginForm
admin.site.logout_template = "office/signed_out.html"
admin.site.extra_urls = lambda: urls.patterns  # type: ignore[attr-defined]
