"""The memo that says whose a transfer is."""

import re
import unicodedata

from django.conf import settings


def memo_for(account_number: str) -> str:
    return f"NOP KQ {account_number}"


def accounts_named(memo: str) -> frozenset[str]:
    """Banks break a number anywhere and put their own text against it. One digit too many is no match."""
    code = r"\s*".join(settings.MEMBER_CODE)
    number = rf"{code}[\s._-]*([CP])[\s._-]*((?:[0-9]\s*){{6}}[0-9])(?![0-9])"
    found = re.findall(number, unicodedata.normalize("NFKC", memo).upper())
    return frozenset(f"{settings.MEMBER_CODE}{kind}{''.join(digits.split())}" for kind, digits in found)
