"""The back office's own addresses, beside those that Django's admin makes for each list."""

from django.urls import URLPattern, path
from django.views.i18n import set_language

from portal.office import subjects

patterns: list[URLPattern] = [
    # CSRF tokens live in the session, and the back office's session is not sent outside /office/.
    path("language/", set_language, name="language"),
    *subjects.collect("urls", "patterns"),
]
