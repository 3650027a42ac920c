"""Codes from an authenticator app (RFC 6238), and recovery codes. Each is accepted only once."""

import base64
import re
import secrets
import time
from hashlib import sha256
from urllib.parse import quote, urlencode

import segno
from django_otp.oath import hotp

from accounts.member.selectors import profile
from accounts.users.models import RecoveryCode, SecondFactor

STEP_SECONDS = 30
RECOVERY_CODES = 10
MAX_LENGTH = 40
"""The longest code that may be typed, spaces included."""

_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


def new_phrase() -> str:
    """79 random bits, fit to be read out or copied by hand."""
    return "-".join("".join(secrets.choice(_UNMISTAKABLE) for _ in range(4)) for _ in range(4))


def new_secret() -> str:
    return base64.b32encode(secrets.token_bytes(20)).decode()


def uri(factor: SecondFactor) -> str:
    issuer = profile().name.replace(":", " ")
    query = urlencode({"secret": factor.secret, "issuer": issuer}, quote_via=quote)
    return f"otpauth://totp/{quote(issuer, safe='')}:{quote(factor.user.username)}?{query}"


def qr_code(factor: SecondFactor) -> str:
    return segno.make_qr(uri(factor)).svg_data_uri(scale=4, light="white")


def renew_recovery_codes(factor: SecondFactor) -> list[str]:
    fresh = [new_phrase() for _ in range(RECOVERY_CODES)]
    factor.recovery_codes.all().delete()
    RecoveryCode.objects.bulk_create(RecoveryCode(factor=factor, digest=_digest(code)) for code in fresh)
    return fresh


def take(factor: SecondFactor, otp: str) -> bool:
    """Use the code up, if it is right. One query decides, so only one of two racing requests succeeds."""
    if not re.fullmatch("[0-9]{6}", code := _bare(otp)):
        return factor.recovery_codes.filter(digest=_digest(code)).delete()[0] > 0
    key, now = base64.b32decode(factor.secret), int(time.time()) // STEP_SECONDS
    for step in (now + 1, now, now - 1):  # A phone's clock may be a little off.
        if secrets.compare_digest(f"{hotp(key, step):06}", code):
            return SecondFactor.objects.filter(id=factor.id, last_step__lt=step).update(last_step=step) > 0
    return False


def _bare(code: str) -> str:
    return re.sub(r"[\s-]", "", code).lower()


def _digest(code: str) -> str:
    return sha256(_bare(code).encode(errors="replace")).hexdigest()
