"""The headings and cells that MXV's files have in common."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from typing import TYPE_CHECKING, TypeVar

from django.utils.translation import gettext_lazy as _

from accounts.controls.tally import Tally
from accounts.core import sheets
from accounts.core.days import VIETNAM
from accounts.core.refusals import Reason
from trading.markets.contracts import Contract, UnknownContract

if TYPE_CHECKING:
    from trading.orders.valuation.price_comparison import MarketPrices

Value = TypeVar("Value")

CONTRACT = [
    *("contract", "contract code", "symbol", "mã hợp đồng", "hợp đồng", "mã HĐ", "mã giao dịch của hợp đồng"),
    *("instrument", "ticker", "HĐ", "mã hàng hóa", "code", "mã"),
]
SESSION = ["trade date", "session date", "business date", "ngày phiên", "phiên", "phiên giao dịch"]
"""Headings of a trade date. Under those of `DAY` there may be a calendar date instead."""
DAY = ["ngày giao dịch", "ngày GD", "ngày khớp", "ngày giờ", "date", "date time", "ngày"]
PRICE = [
    *("fill price", "fill P", "giá khớp", "trade price", "giá giao dịch", "price", "giá", "avg fill P"),
    *("avg fill price", "avg price", "average price", "giá khớp TB", "giá khớp trung bình"),
]

MAX_PRICE = 10**9
PRICE_PLACES = 8

EMPTY_CELL = Reason("empty_cell", _("Line {line}: the column “{column}” is empty."))
NOT_A_PRICE = Reason(
    "not_a_price", _("Line {line}, column “{column}”: “{value}” has more than 9 digits or 8 decimals.")
)
OF_ANOTHER_DAY = Reason("of_another_day", _("Line {line} is of {day:date}."))
ABOVE_THE_HEADER = Reason("above_the_header", _("Line {line} names a contract, but stands above the header."))


def code(row: sheets.Row, meaning: str) -> str:
    return given(row, meaning, _code(row.text(meaning)) or None)


def contract(written: str, day: date) -> Contract | None:
    """An LME rolling symbol stands for that day's contract."""
    from trading.markets.selectors import rulebook

    with suppress(UnknownContract):
        return rulebook().resolve(_code(written), datetime.combine(day, time(12), VIETNAM))
    return None


def market_of(rows: Iterable[sheets.Row], day: date) -> "MarketPrices":
    from trading.orders.valuation.price_comparison import MarketPrices

    found = (contract(written, day) for written in {row.text("contract") for row in rows})
    return MarketPrices([each.code for each in found if each], day)


def price(row: sheets.Row, meaning: str, near: Decimal | None) -> Decimal:
    found = given(row, meaning, row.number(meaning, near=near))
    if abs(found) >= MAX_PRICE or found != round(found, PRICE_PLACES):
        raise row.refusal(NOT_A_PRICE, meaning)
    return found


def given(row: sheets.Row, meaning: str, value: Value | None) -> Value:
    if value is None:
        raise row.refusal(EMPTY_CELL, meaning)
    return value


def check_above(sheet: sheets.Sheet, day: date, tally: Tally) -> None:
    """Rows over the header should be a title of this day, and not a table with another header."""
    tally.check_title(sheet, day)
    for row in sheet.above:
        if sum(map(bool, row.texts)) > 1 and any(contract(text, day) for text in row.texts if text):
            tally.leave_out(row, ABOVE_THE_HEADER(line=row.line))


def _code(text: str) -> str:
    return "".join(text.upper().split()).removeprefix("'").removeprefix("F.US.")
