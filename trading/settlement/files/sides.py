"""How a file tells purchases from sales: by a column of words, by two columns of lots, or by the sign."""

from collections import Counter
from collections.abc import Sequence

from django.utils.translation import gettext_lazy as _

from accounts.core import sheets
from accounts.core.refusals import Reason
from accounts.core.sheets.headers import Column
from accounts.core.sheets.reasons import MISSING_COLUMNS
from trading.settlement.files import cells

MAX_LOTS = 10**9


def _of_side(english: Sequence[str], vietnamese: str) -> list[str]:
    return [
        *(f"{noun} {vietnamese}" for noun in ("KL", "khối lượng", "số lot", "số lượng", "SL", "vị thế")),
        *(f"{side} {noun}" for side in english for noun in ("qty", "quantity", "lots", "volume", "position")),
        *(f"{noun} {side}" for side in english for noun in ("qty", "quantity", "lots")),
        *english,
        vietnamese,
    ]


COLUMNS = {
    "side": ["side", "buy/sell", "B/S", "long/short", "L/S", "chiều", "mua/bán", "M/B", "chiều mua bán"],
    "lots": [
        *("filled qty", "filled quantity", "fill qty", "filled", "KL khớp", "khối lượng khớp"),
        *("quantity", "lots", "qty", "net position", "net qty", "vị thế ròng", "KL ròng", "volume", "size"),
        *("khối lượng", "KL", "KL giao dịch", "khối lượng giao dịch", "số lot", "số lượng", "SL"),
        *("position", "net", "vị thế"),
    ],
    "bought": _of_side(["buy", "bought", "long"], "mua"),
    "sold": _of_side(["sell", "sold", "short"], "bán"),
}
_SIGNS = {
    **dict.fromkeys(["buy", "bought", "bot", "long", "l", "mua", "m"], 1),
    **dict.fromkeys(["sell", "sold", "sld", "short", "s", "ban"], -1),
}

NOT_LOTS = Reason("not_lots", _("Line {line}, column “{column}”: “{value}” is not a number of lots."))
NOT_A_SIDE = Reason("not_a_side", _("Line {line}, column “{column}”: “{value}” is neither buy nor sell."))
BUY_OR_BAN = Reason(
    "buy_or_ban", _("Line {line}, column “{column}”: “{value}” may be Buy or Bán. Write the word in full.")
)


class Sides:
    def __init__(self, sheet: sheets.Sheet, rows: Sequence[sheets.Row], *, needed: bool) -> None:
        """Positions may be net, with no side. For trades one is `needed`, unless some lots have a minus."""
        layout = sheet.layout
        self._is_split = {"bought", "sold"} <= layout.keys() and layout["bought"].place != layout[
            "sold"
        ].place
        if self._is_split:
            return
        if "lots" not in layout:
            raise MISSING_COLUMNS(columns="“quantity”")
        if "side" not in layout and (place := _place_of_side_words(rows)) is not None:
            layout["side"] = Column(place, f"#{place + 1}")
        self._has_words = "side" in layout
        if self._has_words:
            self._signs = _SIGNS | _meaning_of_b(layout["side"].title, rows)
        elif needed and rows and not any(row.text("lots").startswith(("-", "−", "(")) for row in rows):
            raise MISSING_COLUMNS(columns="“side”")

    def lots(self, row: sheets.Row) -> list[int]:
        """Signed. With two columns of lots, one row may hold both a purchase and a sale."""
        if self._is_split:
            bought, sold = (
                None if row.text(name) == "-" else _whole(row, name) for name in ("bought", "sold")
            )
            if bought and bought < 0:
                raise row.refusal(NOT_LOTS, "bought")
            if not row.text("bought") and not row.text("sold"):
                raise row.refusal(cells.EMPTY_CELL, "bought")
            return [each for each in (bought, -abs(sold or 0)) if each]
        count = cells.given(row, "lots", _whole(row, "lots"))
        if not self._has_words or not count:
            return [count] if count else []
        word = sheets.fold(row.text("side"))
        if (sign := self._signs.get(word)) is None:
            raise row.refusal(BUY_OR_BAN if word == "b" else NOT_A_SIDE, "side")
        if count < 0 < sign:
            raise row.refusal(NOT_LOTS, "lots")
        return [sign * abs(count)]


def _whole(row: sheets.Row, meaning: str) -> int | None:
    count = row.number(meaning)
    if count is not None and (abs(count) > MAX_LOTS or count != int(count)):
        raise row.refusal(NOT_LOTS, meaning)
    return None if count is None else int(count)


def _place_of_side_words(rows: Sequence[sheets.Row]) -> int | None:
    """A column that is mostly Buy and Sell gives the side, whatever its heading."""
    words = {*_SIGNS, "b"}
    places = Counter(
        place for row in rows for place, text in enumerate(row.texts) if sheets.fold(text) in words
    )
    return next((place for place, count in places.most_common(1) if 2 * count >= len(rows)), None)


def _meaning_of_b(title: str, rows: Sequence[sheets.Row]) -> dict[str, int]:
    """B is Buy beside S, and Bán, to sell, beside M. With neither in the column, its heading decides."""
    letters = {sheets.fold(row.text("side")) for row in rows} & {"s", "m"}
    heading = sheets.fold(title)
    if letters == {"s"} or (not letters and heading in ("bs", "buysell", "side")):
        return {"b": 1}
    if letters == {"m"} or (not letters and heading in ("mb", "muaban", "chieumuaban")):
        return {"b": -1}
    return {}
