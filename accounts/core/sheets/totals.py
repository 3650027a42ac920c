"""Telling a row of totals from a row of data."""

import re
from collections.abc import Iterable

from accounts.core.sheets.words import fold

_OPENERS = {"tổng", "tong", "cộng", "cong", "total", "totals", "subtotal", "sub", "grand", "sum"}
"""With their accents, which alone tell "Tổng" from the surname "Tống" and "Cộng" from "Công"."""
_FOLLOWERS = (
    "tong cong so tien phat sinh giao dich gd ps trong ky ngay thang trang luy ke cuoi khoi luong kl lot "
    "gia tri hop dong theo tai khoan du vnd total totals amount amounts of the for day page period "
    "transactions turnover quantity volume lots account tk tkgd lenh dong trades rows"
)
_KNOWN = frozenset(_FOLLOWERS.split())
_ACCOUNT = re.compile(r"(?:(?<=tk )|(?<=tkgd )|(?<=khoản )|(?<=account ))[0-9]{3}[a-z][0-9]+")
"""The number in a subtotal's label, as in "Cộng TK 999C0000001"."""


def is_total(texts: Iterable[str]) -> bool:
    """Whether the first cell that holds words is a label such as "Tổng tiền" or "Grand total", and no more.

    "Tổng công ty Mẫu" and "Total Energy" are names.
    """
    for text in texts:
        if words := re.findall(r"[^\W\d_]+", _ACCOUNT.sub("", text[:100].casefold())):
            return words[0] in _OPENERS and all(fold(word) in _KNOWN for word in words[1:])
    return False
