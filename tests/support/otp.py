"""An authenticator app, written from RFC 6238 and sharing no code with the portal."""

import base64
import hmac
import time


def code(secret, steps=0):
    """The code of `steps` half minutes from now."""
    counter = int(time.time()) // 30 + steps
    mac = hmac.digest(base64.b32decode(secret), counter.to_bytes(8), "sha1")
    return f"{(int.from_bytes(mac[mac[-1] & 15 :][:4]) & 0x7FFFFFFF) % 10**6:06}"


def enrol(user, password="customer-password"):
    """Gives the app's next code, and the recovery codes."""
    from accounts.users import factors

    secret = factors.begin(user=user, password=password).secret
    recovery_codes = factors.confirm(user=user, otp=code(secret))
    return code(secret, 1), recovery_codes
