"""A day's settlement prices from a file. A row with no usable price is left out, and the rest are taken."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from itertools import product

from django.utils.translation import gettext_lazy as _

from accounts.controls.tally import Tally
from accounts.core import sheets
from accounts.core.refusals import Reason
from trading.settlement.files import cells

_SETTLEMENT = [
    *("settlement", "settlement price", "settle", "settle price", "sett", "daily settlement price"),
    *("giá thanh toán", "giá TT", "giá thanh toán cuối ngày", "giá thanh toán ngày"),
]
_TODAY = ["hôm nay", "hiện tại", "today", "current"]
_EARLIER = [
    *("trước", "hôm trước", "hôm qua", "ngày trước", "phiên trước", "cũ", "T-1"),
    *("prev", "previous", "prior", "previous day", "prior day", "yesterday"),
]


def _qualified(words: list[str]) -> list[str]:
    pairs = product([*_SETTLEMENT, "price", "giá"], words)
    return [title for name, word in pairs for title in (f"{name} {word}", f"{word} {name}")]


COLUMNS = {
    "contract": cells.CONTRACT,
    "price": [*_SETTLEMENT, *_qualified(_TODAY), *cells.PRICE],
    # Named so that "Settlement (previous)" is not taken for the day's price.
    "earlier_price": _qualified(_EARLIER),
    "day": [*cells.SESSION, *cells.DAY],
}
_NO_PRICE = ("-", "--", "–", "—", "n/a")
"""What stands for the price of a month that has not traded."""

NO_PRICE = Reason("no_price_given", _("Line {line} gives no price for {value}."))
NO_SUCH_CONTRACT = Reason("no_such_contract", _("Line {line}: there is no contract {value}."))
PRICE_SETTLED = Reason(
    "price_settled", _("Line {line}: statements already rest on another price of {value}. Restate the day.")
)
NOTHING_FOR_THE_DAY = Reason("nothing_for_the_day", _("The file has no price for {day:date}."))


def read(
    data: bytes, day: date, *, decimal_mark: str, in_use: Mapping[str, Decimal | None]
) -> tuple[dict[str, Decimal], Tally]:
    """`in_use` are the day's prices that can no longer be changed."""
    sheet = sheets.read(data, columns=COLUMNS, required=["contract", "price"], keep_overflows=True)
    sheet.chosen_mark, tally = decimal_mark, Tally()
    cells.check_above(sheet, day, tally)
    rows = tally.data_rows(sheet, ["contract"])
    market = cells.market_of(rows, day)
    offers = defaultdict[str, list[tuple[sheets.Row, tuple[str, Decimal]]]](list)
    for row in rows:
        with tally.trying(row):
            if (dated := row.day("day") or day) != day:
                tally.leave_out(row, cells.OF_ANOTHER_DAY(line=row.line, day=dated), is_fault=False)
                continue
            if (contract := cells.contract(cells.code(row, "contract"), day)) is None:
                tally.leave_out(row, row.refusal(NO_SUCH_CONTRACT, "contract"), is_fault=False)
                continue
            if row.text("price").casefold() in _NO_PRICE:
                tally.leave_out(row, row.refusal(NO_PRICE, "contract"), is_fault=False)
                continue
            price = cells.price(row, "price", market.near(contract.code))
            if in_use.get(contract.code, price) != price:
                raise row.refusal(PRICE_SETTLED, "contract")
            offers[contract.code].append((row, (contract.code, price)))
    return dict(priced for _row, priced in tally.without_repeats(offers.values())), tally
