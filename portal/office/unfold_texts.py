"""Unfold ships no translations. Naming its texts here brings those that we show into our catalogue."""

from django.utils.translation import gettext_noop

SHOWN = [
    gettext_noop("Type to search"),
    gettext_noop("Choose file to upload"),
    gettext_noop("Filters"),
    gettext_noop("Light"),
    gettext_noop("Dark"),
    gettext_noop("System"),
    gettext_noop("Run"),
    gettext_noop("Select action"),
    gettext_noop("Select all rows"),
    gettext_noop("Select record"),
    gettext_noop("Select value"),
    gettext_noop("Hide counts"),
    gettext_noop("Show counts"),
    gettext_noop("After you've created a user, you’ll be able to edit more user options."),
]
