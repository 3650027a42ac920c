"""Calling a provider over HTTP."""

import hmac
import json
import time
from collections.abc import Mapping
from contextlib import closing
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import NamedTuple
from urllib.parse import urlsplit

from accounts.core.outside.sockets import connect_within, time_limit

MOST_BYTES = 64 * 1024


class Answer(NamedTuple):
    status: int
    body: bytes
    """Its first `MOST_BYTES`."""


def post(url: str, *, body: bytes, headers: Mapping[str, str], seconds: float = 10) -> Answer:
    """Raises `OSError` if the provider cannot be reached, answers too slowly, or answers 5xx.

    A redirect is not followed, so the body goes nowhere else.
    """
    parts = urlsplit(url)
    connect = HTTPSConnection if parts.scheme == "https" else HTTPConnection
    # Half for each address, so that a host whose first one is silent is still reached.
    with closing(connect(parts.netloc, timeout=seconds / 2)) as connection:
        connect_within(seconds, connection.connect, connection.close)
        connection.sock.settimeout(seconds)
        try:
            with time_limit(connection.sock, seconds):
                connection.request(
                    "POST", parts._replace(scheme="", netloc="").geturl() or "/", body, headers
                )
                with connection.getresponse() as response:
                    answer = Answer(response.status, response.read(MOST_BYTES))
        except HTTPException as error:
            raise OSError(f"The provider's answer cannot be read: {error!r}") from error
    if answer.status >= 500:
        raise OSError(f"The provider answered {answer.status}")
    return answer


def post_signed(url: str, *, fields: Mapping[str, object], secret: str, seconds: float = 10) -> None:
    """Post JSON with a signature of its time and body. Also raises `ValueError` unless the answer is 2xx."""
    body, now = json.dumps(fields).encode(), str(int(time.time()))
    signature = hmac.new(secret.encode(), f"{now}.".encode() + body, "sha256")
    headers = {"Content-Type": "application/json", "X-Timestamp": now, "X-Signature": signature.hexdigest()}
    answer = post(url, body=body, headers=headers, seconds=seconds)
    if not 200 <= answer.status < 300:
        raise ValueError(f"The provider answered {answer.status}")
