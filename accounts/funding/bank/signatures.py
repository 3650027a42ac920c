"""Whether a webhook's call comes from the holder of its secret."""

import hmac
import json
import re
import time

TOLERANCE_SECONDS = 300


def is_fresh_sha256(*, secret: str, body: bytes, timestamp: str, signature: str) -> bool:
    """An HMAC-SHA256 of the timestamp, a full stop and the body, made lately by the wall clock."""
    if not secret or not re.fullmatch("[0-9]{1,12}", timestamp):
        return False
    is_fresh = abs(time.time() - int(timestamp)) <= TOLERANCE_SECONDS
    return _same(_hmac(secret, timestamp, body, "sha256"), signature.lower()) and is_fresh


def is_from_sepay(*, secret: str, body: bytes, authorization: str, timestamp: str, signature: str) -> bool:
    """SePay either signs with the secret or sends it as an API key, as the member has chosen there."""
    if signature:
        digest = signature.removeprefix("sha256=")
        return is_fresh_sha256(secret=secret, body=body, timestamp=timestamp, signature=digest)
    scheme, _, key = authorization.partition(" ")
    return bool(secret) and scheme.lower() == "apikey" and _same(secret, key.strip())


def is_from_casso(*, secret: str, body: bytes, signature: str) -> bool:
    """Casso signs the JSON written again with sorted keys, and its samples differ on what is escaped.

    It sets no limit on a signature's age. A call that is played again is a repeat, and does nothing.
    """
    found = re.fullmatch("t=([0-9]{1,16}), ?v1=([0-9a-f]{128})", signature.strip().lower())
    if not secret or not found:
        return False
    try:
        value = json.loads(body)
        plain, escaped = (
            json.dumps(value, sort_keys=True, separators=(",", ":"), ensure_ascii=escapes)
            for escapes in (False, True)
        )
    except (ValueError, RecursionError):
        return False
    return any(
        _same(_hmac(secret, found[1], text.encode(errors="surrogatepass"), "sha512"), found[2])
        for text in {plain, escaped, plain.replace("/", r"\/"), escaped.replace("/", r"\/")}
    )


def _hmac(secret: str, timestamp: str, message: bytes, algorithm: str) -> str:
    return hmac.new(secret.encode(), f"{timestamp}.".encode() + message, algorithm).hexdigest()


def _same(expected: str, given: str) -> bool:
    return hmac.compare_digest(expected.encode(), given.encode(errors="replace"))
