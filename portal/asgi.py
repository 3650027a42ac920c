"""The stream role's application. HTTP is served through WSGI, which is faster for Django's views."""

import os

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
django.setup()

from portal.stream.routing import application as application  # noqa: E402
