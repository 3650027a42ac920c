"""Where settings come from: the environment, then a `.env` file in the working folder."""

import os
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import unquote, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

_REQUIRED = (
    "PORTAL_URL",
    "PORTAL_STREAM_URL",
    "PORTAL_MEMBER_CODE",
    "PORTAL_MEMBER_NAME",
    "PORTAL_MEMBER_BANK_NAME",
    "PORTAL_MEMBER_BANK_ACCOUNT",
    "PORTAL_FIX_HOST",
    "PORTAL_EMAIL_FROM",
    "EMAIL_URL",
)
_SECRETS = (
    "PORTAL_SECRET_KEY",
    "PORTAL_ENCRYPTION_KEYS",
    "PORTAL_BANK_WEBHOOK_SECRET",
    "PORTAL_SEPAY_SECRET",
    "PORTAL_CASSO_SECRET",
    "PORTAL_ESMS_API_KEY",
    "PORTAL_ESMS_SECRET_KEY",
    "PORTAL_FIX_PASSWORD",
    "PORTAL_CQG_PASSWORD",
    "PORTAL_NOTICE_WEBHOOK_SECRET",
    "PORTAL_ALARM_WEBHOOK_SECRET",
    "PORTAL_METRICS_TOKEN",
    "DATABASE_URL",
    "REDIS_URL",
    "EMAIL_URL",
)
_SAMPLE_WORDS = ("change-me", "changeme", "sample-secret", "insecure")


def read() -> environ.Env:
    if Path(".env").is_file():
        environ.Env.read_env(".env")
    return environ.Env()


def is_configured() -> bool:
    return bool(read().str("DATABASE_URL", ""))


def secrets_in(given: Mapping[str, str]) -> list[str]:
    """The secret values to hide, longest first.

    From a URL, only its password. Very short values are left out, as they would match ordinary words.
    """
    values = [given.get(name, "") for name in _SECRETS if not name.endswith("_URL")]
    passwords = [urlsplit(given.get(name, "")).password or "" for name in _SECRETS if name.endswith("_URL")]
    found = {
        *given.get("PORTAL_ENCRYPTION_KEYS", "").split(","),
        *values,
        *passwords,
        *map(unquote, passwords),
    }
    return sorted((each for each in found if len(each) >= 6), key=len, reverse=True)


def check_webhook(name: str, url: str, secret: str) -> None:
    parts = urlsplit(url)
    if url and (len(secret) < 32 or parts.scheme not in ("http", "https") or not parts.hostname):
        raise ImproperlyConfigured(f"{name} must be http(s), and its secret 32 characters or more.")


def check_esms(**given: str) -> None:
    """All of its settings or none. The keys go in each request, so only loopback may do without TLS."""
    if not any(given.values()):
        return
    if unset := [f"PORTAL_ESMS_{name}" for name, value in given.items() if not value]:
        raise ImproperlyConfigured(f"Text messages by eSMS also need {', '.join(unset)}.")
    parts = urlsplit(given["URL"])
    is_local = parts.scheme == "http" and parts.hostname in ("localhost", "127.0.0.1", "::1")
    if not (is_local or (parts.scheme == "https" and parts.hostname)):
        raise ImproperlyConfigured("PORTAL_ESMS_URL must be https://. Plain http:// is for loopback only.")


def refuse_samples(given: Mapping[str, str] = os.environ) -> None:
    """Production does not start on a sandbox's defaults."""
    faults = [f"{name} is not set" for name in _REQUIRED if not given.get(name)]
    faults += [
        f"{name} holds a sample secret"
        for name in _SECRETS
        if any(word in given.get(name, "").lower() for word in _SAMPLE_WORDS)
    ]
    key, code = given.get("PORTAL_SECRET_KEY", ""), given.get("PORTAL_MEMBER_CODE", "000")
    if len(key) < 50 or len(set(key)) < 5:
        faults.append("PORTAL_SECRET_KEY needs 50 random characters or more")
    if not (len(code) == 3 and code.isascii() and code.isdigit()):
        faults.append("PORTAL_MEMBER_CODE must be three digits")
    if faults:
        raise ImproperlyConfigured(
            f"Production will not start: {'; '.join(faults)}. See docs/operators/settings.md."
        )
