"""Texts that carry numbers, spelt in the reader's language.

A text names each value with its kind: "Needs {needed:vnd}", "{price:number}", "{due:time}". Values
are kept as plain JSON, so that a text stored today can be read in either language later.
"""

import re
from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal
from string import Formatter
from typing import Any

from babel.numbers import format_decimal
from django.utils import translation

from accounts.core.days import VIETNAM
from accounts.core.money import spell

Values = dict[str, str | int]


def vnd(amount: int | str) -> str:
    return f"{number(amount)} ₫"


def number(value: Decimal | int | str) -> str:
    return format_decimal(Decimal(value), locale=_language(), decimal_quantization=False)


def moment(at: datetime) -> str:
    return at.astimezone(VIETNAM).strftime("%H:%M %d/%m/%Y" if _language() == "vi" else "%H:%M, %d %b %Y")


def day(on: date) -> str:
    return on.strftime("%d/%m/%Y" if _language() == "vi" else "%d %b %Y")


def either(*, vi: str, en: str) -> str:
    """Pick the Vietnamese or the English value, by the reader's language."""
    return en if _language() == "en" else vi


def plain(text: object, values: Mapping[str, Any]) -> Values:
    """The values as the API gives them: money and prices as strings, lots as integers."""
    written = str(text)
    return {
        name: str(value) if f"{{{name}:vnd}}" in written else _plain(value) for name, value in values.items()
    }


def render(text: object, values: Values) -> str:
    return _Speller().format(str(text), **values)


def names(text: object) -> set[str]:
    """Of the values that the text needs."""
    return {name for _, name, _, _ in Formatter().parse(str(text)) if name}


def _plain(value: Any) -> str | int:
    if isinstance(value, Decimal):
        return spell(value)
    if isinstance(value, datetime):
        return value.astimezone(VIETNAM).isoformat()
    if isinstance(value, date):
        return value.isoformat()
    return value if isinstance(value, int) else str(value)


def _language() -> str:
    return "en" if (translation.get_language() or "").startswith("en") else "vi"


class _Speller(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        match format_spec:
            case "vnd":
                return vnd(value)
            case "number":
                return number(value)
            case "numbers":  # Codes and numbers, as in "ZCEN26 428.75; ZSEN26 1100".
                return re.sub(r"(?<= )-?[0-9.]+(?=;|$)", lambda found: number(found[0]), value)
            case "either":  # A name in Vietnamese and, on a second line, in English.
                vi, _, en = value.partition("\n")
                return either(vi=vi, en=en)
            case "date":
                return day(date.fromisoformat(value))
            case "time":
                return moment(datetime.fromisoformat(value))
        return str(value)
