"""Where a push may be sent. The customer's browser names the address, so only known services pass."""

import re

MAX_LENGTH = 2000
HOSTS = (
    r"fcm\.googleapis\.com",  # Chrome, and most browsers built on it
    r"jmt17\.google\.com",  # Chromium, and Chrome's beta
    r"updates\.push\.services\.mozilla\.com",  # Firefox
    r"[a-z0-9][a-z0-9-]{0,39}\.push\.apple\.com",  # Safari
    r"[a-z0-9][a-z0-9-]{0,39}\.notify\.windows\.com",  # Edge, with a host for each data centre
)
_ENDPOINT = re.compile(rf"https://(?:{'|'.join(HOSTS)})/[A-Za-z0-9._~%:/?&=+-]+")


def is_push_service(endpoint: str) -> bool:
    """The whole address is matched, so that no URL parser can find another host, a port or a user in it."""
    return len(endpoint) <= MAX_LENGTH and _ENDPOINT.fullmatch(endpoint) is not None


def service_of(endpoint: str) -> str:
    """The entry of `HOSTS` that it belongs to, if any."""
    return next((host for host in HOSTS if re.match(f"https://{host}/", endpoint)), "")
