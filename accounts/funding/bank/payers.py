"""Whether the payer that a bank names is an account's holder.

In doubt the answer is no: a wrong no makes a credit wait for staff, and a wrong yes credits a stranger.
"""

import re
import unicodedata

from accounts.core.sheets import fold

_CUT_FROM = 18
"""Banks cut long names short. A shorter one is taken as whole, or "Le Van An" would pass for "Le Van Anh"."""

_COMPANY_CUT_FROM = 30
"""From this length a company's name may have been cut between two words."""

_NOBODY = {"", "na", "null", "none", "unknown", "notprovided", "khongco", "khongxacdinh"}
_TITLES = {"ong", "ba", "mr", "mrs", "ms", "miss"}
_COMPANY_WORDS = {
    "cong ty": "cty|c ty|ct|company|co|corp|corporation",
    "cong ty co phan": "ctcp|ctycp",
    "co phan": "cp|jsc|joint stock",
    "trach nhiem huu han": "tnhh|ltd|limited|llc",
    "doanh nghiep tu nhan": "dntn",
    "mot thanh vien": "mtv|1tv|1 tv|1 thanh vien",
    "thuong mai dich vu": "tmdv",
    "san xuat thuong mai": "sxtm",
    "thuong mai": "tm",
    "dich vu": "dv",
    "san xuat": "sx",
    "xuat nhap khau": "xnk",
    "dau tu": "dt",
    "xay dung": "xd",
    "phat trien": "pt",
    "viet nam": "vn|vietnam",
}
"""Each phrase of a company's name, and what is written for it."""
_FORMS = ("co phan", "trach nhiem huu han", "doanh nghiep tu nhan")
_COMMON = set(" ".join(_COMPANY_WORDS).split())
_SPELT = {short: full for full, shorts in _COMPANY_WORDS.items() for short in [full, *shorts.split("|")]}
_SHORT = re.compile(rf"\b(?:{'|'.join(sorted(_SPELT, key=len, reverse=True))})\b")
_LEGAL = re.compile(rf"\b(?:cong ty|mot thanh vien|va|and|{'|'.join(_FORMS)})\b")


def words_of(text: str) -> list[str]:
    return [fold(word) for word in re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text))]


def is_named(payer: str) -> bool:
    """A filler such as "N/A", or a bare account number, names nobody."""
    return fold(payer) not in _NOBODY and not fold(payer).isdecimal()


def is_holder(payer: str, holder: str) -> bool:
    """The cell may also give the payer's account number or bank."""
    held = words_of(holder)
    for piece in {payer, *re.split(r"[\n/|(]| - ", payer[:500])}:
        paid = [word for word in words_of(piece) if not re.fullmatch("[0-9]{6,}", word)]
        if paid and held and (_same_person(paid, held) or _same_company(paid, held)):
            return True
    return False


def _same_person(paid: list[str], held: list[str]) -> bool:
    """The family name may come last, and the given name first."""
    if len(held) < 2:
        return paid == held
    orders = [
        held,
        held[::-1],
        [*held[1:], held[0]],
        [held[-1], *held[:-1]],
        [held[-1], *held[1:-1], held[0]],
    ]
    spellings = {"".join(order) for order in orders}
    if "".join(paid) in spellings or (paid[0] in _TITLES and "".join(paid[1:]) in spellings):
        return True
    is_cut = _may_be_cut(paid) and paid != held[: len(paid)]  # Whole words are as likely another's name.
    return is_cut and not _is_company(held) and "".join(held).startswith("".join(paid))


def _same_company(paid: list[str], held: list[str]) -> bool:
    if not (_is_company(paid) and _is_company(held)):
        return False
    short, whole = _spelt_out(paid), _spelt_out(held)
    forms = [{form for form in _FORMS if form in name} for name in (short, whole)]
    if all(forms) and forms[0] != forms[1]:
        return False
    start, name = fold(_LEGAL.sub("", short)), fold(_LEGAL.sub("", whole))
    if start == name:
        return bool(name)
    # One company's name often begins with the whole of another's, and many begin with the same words.
    is_cut = _may_be_cut(paid) and (paid[-1] not in whole.split() or len(" ".join(paid)) >= _COMPANY_CUT_FROM)
    is_telling = len("".join(word for word in short.split() if word not in _COMMON)) >= 3
    return is_cut and is_telling and name.startswith(start)


def _is_company(words: list[str]) -> bool:
    """A bare "Co" does not count, as it is also a person's name."""
    name = _spelt_out(words)
    is_called_so = words[0] in ("cty", "ct") or re.search(
        r"\b(cong ty|company|corporation)\b", " ".join(words)
    )
    return bool(is_called_so) or any(form in name for form in _FORMS)


def _spelt_out(words: list[str]) -> str:
    return _SHORT.sub(lambda found: _SPELT[found[0]], " ".join(words))


def _may_be_cut(words: list[str]) -> bool:
    return len(" ".join(words)) >= _CUT_FROM
