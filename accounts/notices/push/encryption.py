"""Encrypting a push for one browser (RFC 8291), and signing it as ours (VAPID, RFC 8292)."""

import time
from base64 import b64decode, urlsafe_b64encode
from functools import lru_cache
from urllib.parse import urlsplit

import http_ece
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from django.conf import settings
from django.utils.crypto import salted_hmac
from py_vapid import Vapid02

CURVE = ec.SECP256R1()
SIGNATURE_HOURS = 12
_POINT_BYTES, _SECRET_BYTES = 65, 16


def public_key() -> str:
    """What a browser subscribes with, as its `applicationServerKey`."""
    point = _signing_key().public_key().public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
    return urlsafe_b64encode(point).decode().rstrip("=")


def are_browser_keys(*, p256dh: str, auth: str) -> bool:
    try:
        point, secret = _decode(p256dh), _decode(auth)
        ec.EllipticCurvePublicKey.from_encoded_point(CURVE, point)
    except ValueError:
        return False
    return (len(point), len(secret)) == (_POINT_BYTES, _SECRET_BYTES)


def encrypt(content: bytes, *, p256dh: str, auth: str) -> bytes:
    used_once = ec.generate_private_key(CURVE)
    return bytes(
        http_ece.encrypt(content, private_key=used_once, dh=_decode(p256dh), auth_secret=_decode(auth))
    )


def authorization(endpoint: str) -> str:
    """The `Authorization` header. It is signed anew each hour, not for each push."""
    expires = (int(time.time()) // 3600 + SIGNATURE_HOURS) * 3600
    return _signed(f"https://{urlsplit(endpoint).hostname}", expires)


@lru_cache(maxsize=64)
def _signed(service: str, expires: int) -> str:
    claims = {"aud": service, "exp": expires, "sub": f"https://{urlsplit(settings.PUBLIC_URL).hostname}"}
    # The library's own check of `sub` would refuse a host name that has no dot.
    return str(Vapid02(_signing_key(), conf={"no-strict": True}).sign(claims)["Authorization"])


def _signing_key() -> ec.EllipticCurvePrivateKey:
    """Derived from `SECRET_KEY`, so every host has the same one, with nothing to set up or store."""
    seed = salted_hmac("mxv-portal web push", "signing key", algorithm="sha256").digest()
    return ec.derive_private_key(
        int.from_bytes(seed[:31]) + 1, CURVE
    )  # 31 bytes are under the curve's order.


def _decode(base64url: str) -> bytes:
    return b64decode(base64url + "=" * (-len(base64url) % 4), altchars="-_", validate=True)
