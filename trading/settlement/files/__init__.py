"""Reading MXV's files of settlement prices, trades and positions.

The two functions here refuse a file at its first faulty row. The back office uses `price_lists.read` and
`trade_lists.read`, which read on and account for every row.

Other programs may import this package before Django is set up, so its modules import models only where used.
"""

from collections import Counter
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from accounts.controls.tally import Tally
from accounts.core import sheets
from accounts.core.refusals import Reason
from trading.settlement.files import cells, price_lists, trade_lists
from trading.settlement.files.cells import EMPTY_CELL, Value
from trading.settlement.files.price_lists import NOTHING_FOR_THE_DAY
from trading.settlement.files.sides import NOT_A_SIDE, NOT_LOTS
from trading.settlement.files.trade_lists import Lot

__all__ = [
    "EMPTY_CELL",
    "NOTHING_FOR_THE_DAY",
    "NOT_A_SIDE",
    "NOT_LOTS",
    "TWO_PRICES",
    "Lot",
    "Value",
    "lots",
    "settlement_prices",
]

TWO_PRICES = Reason("two_prices", _("Line {line}: {value} already has another price in this file."))


def settlement_prices(data: bytes, day: date) -> dict[str, Decimal]:
    """By each contract's code as written. It needs no database, and so knows nothing of the market."""
    sheet = sheets.read(data, columns=price_lists.COLUMNS, required=["contract", "price"])
    found: dict[str, Decimal] = {}
    for row in Tally().data_rows(sheet, ["contract"]):
        if row.day("day") in (None, day):
            price = cells.price(row, "price", near=None)
            if found.setdefault(cells.code(row, "contract"), price) != price:
                raise row.refusal(TWO_PRICES, "contract")
    if not found:
        raise NOTHING_FOR_THE_DAY(day=day)
    return found


def lots(data: bytes, day: date, *, trades: bool) -> tuple[Counter[Lot], int]:
    """Lots traded by side and price, or net positions; and how many rows gave them."""
    found, tally = trade_lists.read(data, day, trades=trades)
    if unreadable := [each for each in tally.faults if each.code not in trade_lists.DOUBTS_OF_THE_DAY]:
        raise unreadable[0]
    return found, tally.taken
