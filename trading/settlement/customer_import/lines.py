"""Reading one customer or one position. Every cell is tried, so that all of a line's faults are named."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxLengthValidator, validate_email
from django.utils.translation import gettext as _

from accounts.core import clock, sheets
from accounts.core.days import book_date
from accounts.core.money import spell
from accounts.core.refusals import Refusal
from accounts.customers import identity, validators
from accounts.customers.models import Customer
from accounts.customers.services import Application
from trading.markets import contracts
from trading.markets.contracts import Contract, UnknownContract
from trading.markets.selectors import rulebook
from trading.orders.valuation.price_comparison import MarketPrices
from trading.settlement.customer_import import reasons as reasons
from trading.settlement.customer_import.columns import CUSTOMERS, POSITIONS, Headings
from trading.settlement.files import EMPTY_CELL

MAX_LOTS = 10_000
MAX_PRICE = 10**7
PRICE_PLACES = 8

_DOCUMENTS = {
    **dict.fromkeys(["citizenid", "cccd", "cancuoc", "cancuoccongdan"], Customer.IdKind.CITIZEN_ID),
    **dict.fromkeys(["passport", "hochieu"], Customer.IdKind.PASSPORT),
    **dict.fromkeys(
        ["businessregistration", "dkkd", "dangkykinhdoanh", "dangkydoanhnghiep"],
        Customer.IdKind.BUSINESS_REGISTRATION,
    ),
}
# Not "B", which is Buy in English and Bán, to sell, in Vietnamese.
_SIGNS = {**dict.fromkeys(["buy", "long", "mua"], 1), **dict.fromkeys(["sell", "short", "ban"], -1)}


@dataclass(frozen=True)
class Holding:
    line: int
    contract: Contract
    lots: int
    price: Decimal
    opened: date | None


@dataclass
class Mover:
    line: int
    application: Application
    cash: int
    holdings: list[Holding] = field(default_factory=list)

    @property
    def title(self) -> str:
        return f"{self.application.name} ({self.application.number or self.application.id_number})"

    @property
    def positions(self) -> list[list[Any]]:
        """As an `Arrival` keeps them."""
        return sorted([each.contract.code, each.lots, spell(each.price)] for each in self.holdings)


class Cells:
    """A row's values by meaning. A cell that cannot be read gives None, and adds to `faults`."""

    def __init__(self, row: sheets.Row, headings: Headings) -> None:
        self.row, self._headings = row, headings
        self.faults: list[Refusal] = []

    def get(self, meaning: str, read: Callable[[str], Any], empty: Any = None) -> Any:
        """`read` takes the cell's text."""
        heading, text = self._headings[meaning], " ".join(self.row.text(meaning).split())
        where = {"line": self.row.line, "column": heading.title}
        try:
            if text:
                return read(text)
            if heading.required:
                raise EMPTY_CELL(**where)
            return empty
        except ValidationError as error:
            self.faults.append(reasons.UNFIT_CELL(**where, value=text[:60], advice=error.messages[0]))
        except Refusal as refusal:
            self.faults.append(refusal)
        return None


def read_customer(row: sheets.Row) -> Mover | list[Refusal]:
    cells = Cells(row, CUSTOMERS)
    given = {
        "id_kind": cells.get("id_kind", _one_of(_DOCUMENTS, CUSTOMERS["id_kind"].advice)),
        "id_number": cells.get("id_number", _valid(MaxLengthValidator(40))),
        "date_of_birth": cells.get("date_of_birth", lambda _text: row.day("date_of_birth")),
    }
    if not cells.faults:
        given["kind"] = kind = identity.kind_of(given["id_kind"])
        try:
            given["id_number"] = identity.checked(
                kind=kind, id_kind=given["id_kind"], typed=given["id_number"], born=given["date_of_birth"]
            )
        except Refusal as refusal:
            cells.faults.append(refusal)
    given |= {
        "number": cells.get("number", _account_number, ""),
        "name": cells.get("name", _valid(MaxLengthValidator(200))),
        "email": cells.get("email", _valid(MaxLengthValidator(254), validate_email)),
        "phone": cells.get("phone", _phone, ""),
        "bank_name": cells.get("bank_name", _valid(MaxLengthValidator(100))),
        "bank_account_number": cells.get("bank_account_number", lambda text: _bank_account(row, text)),
        "exchange_id": cells.get("exchange_id", _valid(validators.exchange_id), ""),
    }
    cash = cells.get("cash", lambda _text: row.dong("cash"))
    if cells.faults:
        return cells.faults
    return Mover(row.line, Application(**given, proprietary="P" in given["number"], moved_in=True), cash)


def read_holding(row: sheets.Row, market: MarketPrices | None = None) -> Holding | list[Refusal]:
    """The market's price settles an open price that can be read in two ways."""
    cells = Cells(row, POSITIONS)
    cells.get("owner", str)
    contract = cells.get("contract", _contract)
    sign = cells.get("side", _one_of(_SIGNS, POSITIONS["side"].advice))
    lots = cells.get("lots", lambda _text: _lots(row.number("lots")))
    near = market.near(contract.code) if market and contract else None
    price = cells.get("price", lambda _text: _price(row.number("price", near=near)))
    opened = cells.get("opened", lambda _text: row.day("opened"))
    return cells.faults or Holding(row.line, contract, sign * lots, price, opened)


def _valid(*checks: Callable[[str], None]) -> Callable[[str], str]:
    def read(text: str) -> str:
        for check in checks:
            check(text)
        return text

    return read


def _one_of(words: dict[str, Any], advice: object) -> Callable[[str], Any]:
    def read(text: str) -> Any:
        if sheets.fold(text) not in words:
            raise ValidationError(str(advice))
        return words[sheets.fold(text)]

    return read


def _account_number(text: str) -> str:
    number = identity.normalize(text)
    if not re.fullmatch(f"{settings.MEMBER_CODE}[CP][0-9]{{7}}", number):
        raise ValidationError(_("Our numbers look like %(code)sC0000001.") % {"code": settings.MEMBER_CODE})
    return number


def _phone(text: str) -> str:
    """Nine digits are a Vietnamese mobile number whose zero a spreadsheet has dropped."""
    validators.phone(text)
    return f"0{text}" if re.fullmatch("[35789][0-9]{8}", text) else text


def _bank_account(row: sheets.Row, text: str) -> str:
    if not isinstance(row.cell("bank_account_number"), str):
        raise ValidationError(_("It is stored as a number, so it may have lost digits. Enter it as text."))
    number = re.sub("[ -]", "", text)  # A dot stays, and is refused: 1.23E11 is no account.
    validators.bank_account_number(number)
    return number


def _contract(text: str) -> Contract:
    today = book_date(clock.now())
    try:
        contract = rulebook().contract(text.upper())
    except UnknownContract:
        raise ValidationError(str(POSITIONS["contract"].advice)) from None
    listed = contracts.listed_on(contract.product, today)
    if not listed or not today <= contract.last_trading <= max(each.last_trading for each in listed):
        raise ValidationError(_("It has expired, or is not listed yet."))
    return contract


def _lots(number: Decimal | None) -> int:
    if number is None or not 1 <= number <= MAX_LOTS or number != int(number):
        raise ValidationError(_("Write a whole number from 1 to %(most)d.") % {"most": MAX_LOTS})
    return int(number)


def _price(number: Decimal | None) -> Decimal:
    """It need not be on a tick: the old system may have kept only an average."""
    if number is None or not 0 < number < MAX_PRICE or number != round(number, PRICE_PLACES):
        raise ValidationError(_("Write a price above 0 and under ten million, with 8 decimals at most."))
    return number
