"""A day's trades or closing positions from a file, added up for comparison with our books."""

import re
from collections import Counter
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from accounts.controls.tally import Tally
from accounts.core import sheets
from accounts.core.days import VIETNAM, book_date
from accounts.core.refusals import Reason
from accounts.core.sheets.reasons import MISSING_COLUMNS
from trading.markets.contracts import Contract
from trading.settlement.files import cells, sides

_COLUMNS = {
    "account": [
        *("account", "account number", "account no", "account id", "trading account", "acct"),
        *("tài khoản", "số tài khoản", "mã TKGD", "TKGD", "số TKGD", "tài khoản giao dịch"),
        *("mã tài khoản", "mã TK", "số TK", "TK"),
    ],
    "contract": cells.CONTRACT,
    "session": cells.SESSION,
    "day": cells.DAY,
    **sides.COLUMNS,
}
_OF_TRADES = {
    "price": cells.PRICE,
    "buy_price": ["buy price", "giá mua"],
    "sell_price": ["sell price", "giá bán"],
    "time": ["fill time", "fill T", "trade time", "time", "thời gian khớp", "giờ khớp", "thời gian", "giờ"],
    "status": ["status", "trạng thái"],
}
_DATE = re.compile(r"[0-9][-/.]\w+[-/.][0-9]")
_CANCELLED = {"cancelled", "canceled", "busted", "rejected", "huy", "dahuy", "bihuy", "tuchoi"}

CANCELLED_TRADE = Reason("cancelled_trade", _("Line {line} is marked “{value}”."))
SESSION_UNKNOWN = Reason(
    "session_unknown",
    _("Line {line} is dated {value} with no time, and the session of {day:date} ran past midnight."),
)
NO_ROW_OF_THE_DAY = Reason("no_row_of_the_day", _("No row of the file is of {day:date}."))
DOUBTS_OF_THE_DAY = (SESSION_UNKNOWN.code, cells.OF_ANOTHER_DAY.code)


class Lot(NamedTuple):
    """What trades or positions are added up by."""

    account: str
    contract: str
    side: str = ""
    price: Decimal | None = None


def read(data: bytes, day: date, *, trades: bool, decimal_mark: str = "") -> tuple[Counter[Lot], Tally]:
    """Lots traded by side and price, or net positions. A contract that we do not know is kept as written."""
    columns = _COLUMNS | _OF_TRADES if trades else _COLUMNS
    sheet = sheets.read(data, columns=columns, required=["account", "contract"], keep_overflows=True)
    if trades and "price" not in sheet.columns and not {"buy_price", "sell_price"} <= sheet.columns:
        raise MISSING_COLUMNS(columns="“price”")
    sheet.chosen_mark, tally, found = decimal_mark, Tally(), Counter[Lot]()
    cells.check_above(sheet, day, tally)
    rows = tally.data_rows(sheet, ["account", "contract"])
    signs, market = sides.Sides(sheet, rows, needed=trades), cells.market_of(rows, day)
    for row in rows:
        with tally.trying(row):
            contract = cells.contract(written := cells.code(row, "contract"), day)
            key = Lot(cells.code(row, "account"), contract.code if contract else written)
            if (dated := _trade_date(row, contract, day) if trades else _stated_date(row) or day) != day:
                # A position's date may be the day that opened it, so it may still be held.
                tally.leave_out(row, cells.OF_ANOTHER_DAY(line=row.line, day=dated), is_fault=not trades)
                continue
            if sheets.fold(row.text("status")) in _CANCELLED:
                tally.leave_out(row, row.refusal(CANCELLED_TRADE, "status"), is_fault=False)
                continue
            if trades:
                near = market.near(contract.code) if contract else None
                found.update({_trade(sheet, row, key, lots, near): abs(lots) for lots in signs.lots(row)})
            else:
                found[key] += sum(signs.lots(row))
            tally.taken += 1
    if not tally.taken and any(each.reason.code == cells.OF_ANOTHER_DAY.code for each in tally.left_out):
        tally.warnings.append(NO_ROW_OF_THE_DAY(day=day))
    return found, tally


def _trade(sheet: sheets.Sheet, row: sheets.Row, key: Lot, lots: int, near: Decimal | None) -> Lot:
    side = "buy" if lots > 0 else "sell"
    column = "price" if "price" in sheet.columns else f"{side}_price"
    return key._replace(side=side, price=cells.price(row, column, near))


def _stated_date(row: sheets.Row) -> date | None:
    return row.day("session") or row.day("day")


def _trade_date(row: sheets.Row, contract: Contract | None, day: date) -> date:
    """A stamp with a time goes by the session that holds it. A row with no date is of `day`."""
    column = next((name for name in ("session", "day") if row.text(name)), None)
    if column is None and _DATE.search(row.text("time")):
        column = "time"  # A whole stamp, with its date.
    if column is None or (dated := row.day(column)) is None:
        return day
    if clock := row.time_of_day(column):
        return _session_of(contract, dated, clock)
    if column == "session" or dated == day:
        return dated
    if clock := row.time_of_day("time"):
        return _session_of(contract, dated, clock)
    if dated == day + timedelta(days=1) and _session_of(contract, dated, time.min) == day:
        raise row.refusal(SESSION_UNKNOWN, column, day=day)
    return dated


def _session_of(contract: Contract | None, dated: date, clock: time) -> date:
    from trading.markets.selectors import rulebook

    at, rules = datetime.combine(dated, clock, VIETNAM), rulebook()
    if contract and rules.is_open(contract.product, at):
        return rules.trade_date(contract.product, at)
    return book_date(at)
