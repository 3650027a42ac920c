"""The memo that says whose a transfer is."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import accumulate

from django.conf import settings

from accounts.core.sheets.words import unaccented

_DIGITS = 7
_TYPED = r"[0-9O](?:[\s._-]?[0-9OIL]){3,20}"
_LOOKALIKES = str.maketrans("OIL", "011")
_QUANTITY = re.compile(r"[.,:/-][0-9]|\s*(?:TRIEU|TR|TY|TI|NGHIN|NGAN|K|M|D|DONG|VND|LOT)(?![A-Z])")
_RETURNED = re.compile(
    r"\b(?:HOAN\s*(?:TRA|TIEN|LAI|LENH)|CHUYEN\s+HOAN|TRA\s+(?:LAI|VE)|HUY\s+(?:LENH|GD|GIAO)"
    r"|SAI\s+(?:TEN|SO|TK|STK|TAI|THONG)|REFUND(?:ED)?|RETURN(?:ED)?|REVERS(?:AL|ED?)|RTRN)\b"
)


def memo_for(account_number: str) -> str:
    return f"NOP KQ {account_number}"


def payment_memo(withdrawal_id: int) -> str:
    """It names no account, or a payment that came back would be credited from the statement as well."""
    return f"RUT KQ {withdrawal_id}"


def withdrawal_quoted(memo: str) -> int | None:
    found = re.search(r"RUT[\s._-]*KQ[\s._#-]*([0-9]{1,9})(?![0-9]|[\s._-]*[CP][\s._-]*[0-9])", _plain(memo))
    return int(found[1]) if found else None


def accounts_named(memo: str) -> frozenset[str]:
    """Banks break a number anywhere and put their own text against it. One digit too many is no match."""
    return frozenset(_number(found[1], "".join(found[2].split())) for found in _named(memo))


def may_lack_a_digit(memo: str) -> bool:
    """Whether the number's end may be the start of other text, as in "999C000000 2 trieu"."""
    named = list(_named(memo))
    return bool(named) and all(map(_ends_in_doubt, named))


def is_returned(memo: str) -> bool:
    """Whether it reads as a payment that a bank has sent back."""
    return withdrawal_quoted(memo) is not None or _RETURNED.search(_plain(memo)) is not None


def payer_quoted(memo: str) -> str:
    """The name in a bank's own ending, "CT tu 0011 LE VAN MAU toi 0022 ...", or "" if there is none."""
    found = re.search(
        r"\bCT TU [0-9]+ ([A-Z][A-Z0-9 &,.-]{2,100}?) TOI [0-9]", " ".join(_plain(memo).split())
    )
    return found[1] if found else ""


def numbers_meant(memo: str) -> frozenset[str]:
    """What a mistyped account number may stand for: one with letters for digits, or with a part missing."""
    code, text, numbers = settings.MEMBER_CODE, _plain(memo), set()
    for kind, typed in re.findall(
        rf"(?:{code}[\s._-]*|(?<![0-9A-Z])(?=[CP]))([CP]?)[\s._-]*({_TYPED})", text
    ):
        pieces = re.findall("[0-9]+", typed.translate(_LOOKALIKES))
        for digits in accumulate(pieces):
            if len(digits) >= _DIGITS - 3:
                # Zeros too few or too many, or other digits run on after it.
                spellings = (digits.lstrip("0").zfill(_DIGITS), digits[:_DIGITS])
                numbers |= {_number(kind or "C", each) for each in spellings if len(each) == _DIGITS}
            if len(digits) >= _DIGITS:
                break
    return frozenset(numbers)


def _named(memo: str) -> Iterator[re.Match[str]]:
    code = r"\s*".join(settings.MEMBER_CODE)
    number = rf"{code}[\s._-]*([CP])[\s._-]*((?:[0-9]\s*){{{_DIGITS - 1}}}[0-9])(?![0-9])"
    return re.finditer(number, unicodedata.normalize("NFKC", memo).upper())


def _ends_in_doubt(found: re.Match[str]) -> bool:
    *before, last = found[2].split()
    rest = _plain(found.string[found.end() : found.end() + 20])
    if not before or (len(last) > 2 and last.startswith("0")):
        return False
    # A bank wraps a line anywhere, but a space before the last digits is likely the payer's own.
    is_typed_apart = len(last) <= 2 and not found[2].removesuffix(last).endswith("\n") and bool(rest.strip())
    return is_typed_apart or _QUANTITY.match(rest) is not None


def _number(kind: str, digits: str) -> str:
    return f"{settings.MEMBER_CODE}{kind}{digits}"


def _plain(text: str) -> str:
    """In capitals, without accents."""
    return unaccented(text.upper())
