"""Steps that staff take in the back office."""

from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from portal.office.ui.forms import new_key

GOLD = {
    **{"code": "mgc", "name_vi": "Vàng thử", "name_en": "Trial gold", "group": "metals", "venue": "COMEX"},
    **{"listed_from": "2025-05-20", "source": "Decision 1", "size": "10", "size_unit": "oz"},
    **{"quoted_in": "USD", "tick_size": "0.1", "sample_price": "3300", "months": "GJMQVZ 6"},
    **{"zone": "America/New_York", "calendar": "US", "sessions": "eve 18:00-17:00", "cut_off": "13:30"},
    **{"last_months": "0", "last_back": "2", "notice_months": "1", "settlement": "delivery"},
    **{"long_weekdays": "2", "short_weekdays": "2", "close_out_time": "21:00"},
    **{"margin": "2000", "fee": "100000", "exchange_fee": "30000", "limit_kind": "none", "limit_size": "0"},
}
"""An invented product, as staff would type it."""


def browser_of(user, **options):
    """Signed in to the back office, in English."""
    client = Client(**options)
    client.force_login(user)
    name = settings.SESSION_COOKIE_NAME
    client.cookies[f"{name}_office"] = client.cookies.pop(name).value
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "en"
    return client


def upload(content):
    return SimpleUploadedFile("file.csv", content.encode() if isinstance(content, str) else content)


def confirm(client, url):
    """Open a preview or a proposal, tick the box for whatever is marked, and press the button."""
    page = client.get(url)
    return client.post(url, {"checked": page.context.get("marks", "")}, follow=True)


def shown(page):
    """The rows of a preview or a proposal, by label."""
    return {row.label: row for row in page.context["view"].rows}


def by_phone(**given):
    """A dealer's form, with a new key and the customer's instruction."""
    return {"key": new_key(), "channel": "phone", "reference": "The holder, recording 17"} | given
