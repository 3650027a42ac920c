"""Reading MXV's files of settlement prices, trades and positions."""

from collections import Counter
from datetime import date
from decimal import Decimal
from typing import NamedTuple, TypeVar

from django.utils.translation import gettext_lazy as _

from accounts.core import sheets
from accounts.core.refusals import Reason

Value = TypeVar("Value")
_CONTRACT = ["contract", "symbol", "mã hợp đồng", "hợp đồng", "mã HĐ", "mã giao dịch của hợp đồng"]
_ACCOUNT = ["account", "account number", "tài khoản", "số tài khoản", "mã TKGD", "TKGD"]
_DAY = ["trade date", "date", "ngày giao dịch", "ngày phiên", "phiên", "ngày"]
_SIDE = ["side", "buy/sell", "chiều", "mua/bán", "chiều mua bán"]
_LOTS = [
    "quantity",
    "lots",
    "qty",
    "net position",
    "position",
    "khối lượng",
    "KL",
    "KL giao dịch",
    "số lot",
    "vị thế",
]
_PRICE = ["price", "fill price", "giá", "giá khớp"]
_SETTLEMENT = ["settlement", "settlement price", "settle", "giá thanh toán", "giá TT"]
_SIGNS = {
    **dict.fromkeys(["buy", "b", "long", "mua", "m"], 1),
    **dict.fromkeys(["sell", "s", "short", "ban"], -1),
}

EMPTY_CELL = Reason("empty_cell", _("Line {line}: the column “{column}” is empty."))
NOT_LOTS = Reason("not_lots", _("Line {line}, column “{column}”: “{value}” is not a number of lots."))
NOT_A_SIDE = Reason("not_a_side", _("Line {line}, column “{column}”: “{value}” is neither buy nor sell."))
TWO_PRICES = Reason("two_prices", _("Line {line}: {value} already has another price in this file."))
NOTHING_FOR_THE_DAY = Reason("nothing_for_the_day", _("The file has no price for {day:date}."))


class Lot(NamedTuple):
    """What trades or positions are added up by."""

    account: str
    contract: str
    side: str = ""
    price: Decimal | None = None


def settlement_prices(data: bytes, day: date) -> dict[str, Decimal]:
    columns = {"contract": _CONTRACT, "price": [*_SETTLEMENT, *_PRICE], "day": _DAY}
    found: dict[str, Decimal] = {}
    for row in _of_day(sheets.read(data, columns=columns, required=["contract", "price"]), day):
        price = _given(row, "price", row.number("price"))
        if found.setdefault(_code(row, "contract"), price) != price:
            raise row.refusal(TWO_PRICES, "contract")
    if not found:
        raise NOTHING_FOR_THE_DAY(day=day)
    return found


def lots(data: bytes, day: date, *, trades: bool) -> tuple[Counter[Lot], int]:
    """Lots traded by side and price, or net positions; and how many rows gave them."""
    columns = {"account": _ACCOUNT, "contract": _CONTRACT, "side": _SIDE, "lots": _LOTS, "day": _DAY}
    required = ["account", "contract", "lots", *(["side", "price"] if trades else [])]
    sheet = sheets.read(data, columns=columns | ({"price": _PRICE} if trades else {}), required=required)
    found, rows = Counter[Lot](), _of_day(sheet, day)
    for row in rows:
        count = _given(row, "lots", row.number("lots"))
        sign = _SIGNS.get(sheets.fold(row.text("side"))) if "side" in sheet.columns else 1
        if sign is None:
            raise row.refusal(NOT_A_SIDE, "side")
        if count != int(count) or (count < 0 and sign > 0 and "side" in sheet.columns):
            raise row.refusal(NOT_LOTS, "lots")
        key, signed = (
            Lot(_code(row, "account"), _code(row, "contract")),
            int(-abs(count) if sign < 0 else count),
        )
        if trades:
            price = _given(row, "price", row.number("price"))
            found[key._replace(side="buy" if sign > 0 else "sell", price=price)] += abs(signed)
        else:
            found[key] += signed
    return found, len(rows)


def _of_day(sheet: sheets.Sheet, day: date) -> list[sheets.Row]:
    return [row for row in sheet.rows if not _is_total(row) and row.day("day") in (None, day)]


def _is_total(row: sheets.Row) -> bool:
    first = next((sheets.fold(text) for text in row.texts if text), "")
    return first.startswith(("total", "tong", "cong"))


def _code(row: sheets.Row, meaning: str) -> str:
    return _given(row, meaning, "".join(row.text(meaning).upper().split()).removeprefix("F.US.") or None)


def _given(row: sheets.Row, meaning: str, value: Value | None) -> Value:
    if value is None:
        raise row.refusal(EMPTY_CELL, meaning)
    return value
