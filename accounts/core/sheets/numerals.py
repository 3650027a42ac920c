"""Numbers written as text, with either decimal mark."""

import re
from decimal import Decimal

_LONGEST = 48
_UNIT = re.compile(r"^(?:vn[dđ]|₫) ?| ?(?:vn[dđ]|₫|đ|đồng)$", re.IGNORECASE)
_SIGNED = re.compile(r"\((?P<bracketed>.+)\)|[-−–] ?(?P<led>.+)|(?P<trailed>.+)-|\+? ?(?P<plus>.+)")
_SPELLINGS = {
    mark: re.compile(
        rf"(?P<whole>[0-9]+|[1-9][0-9]{{0,2}}(?P<group>[{other} '’])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*)"
        rf"(?:[{mark}](?P<fraction>[0-9]+))?"
    )
    for mark, other in (".,", ",.")
}
# Only with every digit down to the units: a spreadsheet shows 1,254,000,000 as 1.25E+09.
_SCIENTIFIC = re.compile(r"[0-9](?:(?P<mark>[.,])(?P<fraction>[0-9]+))?[eE](?P<power>[-+]?[0-9]{1,2})")
_SYMBOLS = {"$": "USD", "US$": "USD", "¥": "JPY", "RM": "MYR", "₫": "VND", "Đ": "VND", "VNĐ": "VND"}
_NAMED_UNIT = r"us\$|rm|vnđ|[a-z]{3}|[$¥₫đ%]"
_WITH_UNIT = re.compile(
    rf"(?:(?P<before>{_NAMED_UNIT}) ?)?(?P<number>[-0-9][0-9., '’]*?)(?: ?(?P<after>{_NAMED_UNIT}))?"
    r"(?: ?/ ?(?:lot|lô|hđ|hợp đồng|contract))?",
    re.IGNORECASE,
)


def split_unit(text: str) -> tuple[str, str]:
    """The number, and its currency's code or "%": "$1,073/lot" gives "1,073" and "USD"."""
    found = _WITH_UNIT.fullmatch(text) if len(text) <= _LONGEST else None
    if found is None:
        return text, ""
    unit = (found["after"] or found["before"] or "").upper()
    return found["number"], _SYMBOLS.get(unit, unit)


def readings(text: str) -> dict[str, Decimal]:
    """The value under each decimal mark that makes sense of the text: both, for "1.234" and for "12"."""
    signed = _SIGNED.fullmatch(_UNIT.sub("", text.removeprefix("'"))) if len(text) <= _LONGEST else None
    if signed is None:
        return {}
    sign = "" if signed.lastgroup == "plus" else "-"
    digits = _UNIT.sub("", signed[signed.lastgroup or 0])
    if (found := _SCIENTIFIC.fullmatch(digits)) and len(found["fraction"] or "") >= int(found["power"]):
        return dict.fromkeys(found["mark"] or ".,", Decimal(sign + digits.replace(",", ".")))
    return {
        mark: Decimal(f"{sign}{re.sub('[^0-9]', '', found['whole'])}.{found['fraction'] or ''}")
        for mark, spelling in _SPELLINGS.items()
        if (found := spelling.fullmatch(digits))
    }
