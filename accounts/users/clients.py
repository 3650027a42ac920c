"""The browser or program that is signing in: its address, and whether the login has seen it before."""

import re
import secrets
from dataclasses import dataclass
from datetime import timedelta
from hashlib import sha256
from ipaddress import IPv4Address, IPv6Address, IPv6Network, ip_address

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone

from accounts.users import agents, events
from accounts.users.events import Event
from accounts.users.models import KnownClient, User

KEY_SYNTAX = re.compile(r"\A[0-9A-Za-z_-]{32,64}\Z")
KNOWN_FOR = timedelta(days=365)
RECORDED_EVERY = timedelta(hours=1)
"""A program that signs in for every request must not flood the audit trail."""

_BROWSER_KEY = "portal.browser_key"


@dataclass(frozen=True, kw_only=True)
class Client:
    name: str = ""
    key: str = ""
    """A secret that it keeps: a browser's cookie, or an app's `device_key`."""
    address: str = ""
    has_own_address: bool = False
    """False where the address may be a proxy's, and so shared by everybody."""

    @property
    def digest(self) -> str:
        """A program without a key goes by its address and name."""
        return sha256((self.key or f"{self.address} {self.name}").encode(errors="replace")).hexdigest()


UNKNOWN = Client()


def of_program(request: HttpRequest, *, name: str, key: str = "") -> Client:
    """`X-Forwarded-For` is read from the right, and only while each hop is a trusted proxy."""
    address, is_forwarded = _parse(request.META.get("REMOTE_ADDR", "")), False
    hops = request.headers.get("X-Forwarded-For", "").split(",")
    while address and _is_proxy(address) and hops and (earlier := _parse(hops.pop())):
        address, is_forwarded = earlier, True
    if address is None:
        return Client(name=name, key=key)
    is_own = (is_forwarded or address.is_global) and not _is_proxy(address)
    # One subscriber holds a whole /64 of IPv6.
    spelt = str(address if address.version == 4 else IPv6Network((int(address), 64), strict=False))
    return Client(name=name, key=key, address=spelt, has_own_address=is_own)


def of_request(request: HttpRequest) -> Client:
    """Its name and address alone, to keep as proof of who sent something."""
    return of_program(request, name=agents.name(request.headers.get("User-Agent", "")))


def of_browser(request: HttpRequest) -> Client:
    """A browser without a key is given one, which `set_cookie` sends."""
    sent = request.COOKIES.get(_cookie_name(), "")
    key = request.META.setdefault(_BROWSER_KEY, sent if KEY_SYNTAX.match(sent) else secrets.token_urlsafe(32))
    return of_program(request, name=agents.name(request.headers.get("User-Agent", "")), key=key)


def set_cookie(request: HttpRequest, response: HttpResponseBase) -> None:
    if key := request.META.get(_BROWSER_KEY):
        secure = settings.SESSION_COOKIE_SECURE
        response.set_cookie(_cookie_name(), key, KNOWN_FOR, secure=secure, httponly=True, samesite="Lax")


def is_known(*, username: str, client: Client) -> bool:
    """Only by what a stranger cannot copy: a key, or an address that is the client's own."""
    known = KnownClient.objects.filter(user__username=username, digest=client.digest)
    return bool(client.key or client.has_own_address) and known.exists()


def remember(*, user: User, client: Client) -> tuple[KnownClient, bool]:
    """Also returns whether it is new."""
    return KnownClient.objects.get_or_create(
        user=user, digest=client.digest, defaults={"seen": timezone.now()}
    )


def note_sign_in(*, user: User, client: Client) -> None:
    known, is_new = remember(user=user, client=client)
    if is_new or known.seen <= timezone.now() - RECORDED_EVERY:
        user.known_clients.filter(id=known.id).update(seen=timezone.now())
        event = Event.NEW_DEVICE if is_new else Event.SIGNED_IN
        events.tell(user, event, device=client.name, address=client.address if client.has_own_address else "")


def forget_old() -> None:
    KnownClient.objects.filter(seen__lt=timezone.now() - KNOWN_FOR).delete()


def _cookie_name() -> str:
    return f"{settings.SESSION_COOKIE_NAME}_device"


def _parse(text: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(text.strip())
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _is_proxy(address: IPv4Address | IPv6Address) -> bool:
    return any(address in network for network in settings.TRUSTED_PROXIES)
