"""The look of the back office."""

from typing import Any

from django.templatetags.static import static
from django.utils.translation import gettext_lazy as _

UNFOLD: dict[str, Any] = {
    "SITE_TITLE": _("Back office"),
    "SITE_HEADER": _("Back office"),
    "SITE_SUBHEADER": "portal.office.sidebar.member_name",
    "SITE_SYMBOL": "account_balance",
    "SITE_ICON": "portal.office.sidebar.member_icon",
    "SITE_FAVICONS": [{"rel": "icon", "href": "portal.office.sidebar.favicon"}],
    "SHOW_VIEW_ON_SITE": False,
    "STYLES": [
        lambda _: static("office/office.css"),
        lambda _: static("office/forms.css"),
        lambda _: static("office/member.css"),
        lambda _: static("office/rulebook.css"),
    ],
    "SCRIPTS": [lambda _: static("office/alpine-setup.js"), lambda _: static("office/office.js")],
    "DASHBOARD_CALLBACK": "portal.office.dashboard.dashboard",
    "SIDEBAR": {"navigation": "portal.office.sidebar.sections"},
    "COLORS": {
        "primary": {
            "50": "#f1f5ff",
            "100": "#e2eafe",
            "200": "#c6d6fd",
            "300": "#a5bffd",
            "400": "#86a9ff",
            "500": "#6b93f7",
            "600": "#2456d6",
            "700": "#1d46b0",
            "800": "#1b3a8c",
            "900": "#1a316d",
            "950": "#121f45",
        }
    },
}
