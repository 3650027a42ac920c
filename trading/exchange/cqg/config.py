from dataclasses import dataclass, field
from ipaddress import ip_address
from urllib.parse import urlsplit


@dataclass(frozen=True, kw_only=True)
class Config:
    url: str
    user: str
    password: str = field(repr=False)
    app_id: str
    ca_file: str = ""

    ping_seconds: float = 2
    silent_seconds: float = 4
    """With a ping unanswered for this long, no price is live."""
    patience_seconds: float = 15
    """For a connection, a logon or any answer. A new logon is dear, so it is longer than the last."""
    repeat_seconds: float = 5
    """A quiet contract's quote is repeated this often, so that it does not go stale."""
    retry_seconds: float = 1
    """The first wait after a failure. Longer waits are multiples of it."""


def is_safe_url(url: str) -> bool:
    """The password goes to this address, so only loopback may do without TLS."""
    try:
        parts = urlsplit(url)
        if not parts.hostname or parts.port == 0 or parts.username is not None or parts.fragment:
            return False
        if parts.scheme == "ws":
            return parts.hostname == "localhost" or ip_address(parts.hostname).is_loopback
    except ValueError:
        return False
    return parts.scheme == "wss"
