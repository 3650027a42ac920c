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


def readings(text: str) -> dict[str, Decimal]:
    """The value under each decimal mark that makes sense of the text: both, for "1.234" and for "12"."""
    signed = _SIGNED.fullmatch(_UNIT.sub("", text.removeprefix("'"))) if len(text) <= _LONGEST else None
    if signed is None:
        return {}
    sign = "" if signed.lastgroup == "plus" else "-"
    digits = _UNIT.sub("", signed[signed.lastgroup or 0])
    return {
        mark: Decimal(f"{sign}{re.sub('[^0-9]', '', found['whole'])}.{found['fraction'] or ''}")
        for mark, spelling in _SPELLINGS.items()
        if (found := spelling.fullmatch(digits))
    }
