"""The columns of the two files that move customers in, and their empty templates."""

from io import BytesIO
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from openpyxl import load_workbook
from openpyxl.utils import get_column_letter

from accounts.controls.tally import Tally
from accounts.core import sheets, wording
from accounts.core.sheets import writing


class Heading(NamedTuple):
    phrases: tuple[str, ...]
    """English first, Vietnamese second, then other spellings."""
    advice: object
    required: bool = True

    @property
    def title(self) -> str:
        return wording.either(en=self.phrases[0], vi=self.phrases[1])


Headings = dict[str, Heading]

CUSTOMERS: Headings = {
    "number": Heading(
        ("Trading account", "Tài khoản giao dịch", "Account", "Account number", "Số TKGD", "Mã TKGD", "TKGD"),
        gettext_lazy("The number to keep. Leave it empty for a new one."),
        required=False,
    ),
    "name": Heading(
        ("Name", "Tên khách hàng", "Full name", "Customer name", "Họ tên", "Họ và tên"),
        gettext_lazy("As it is on the document."),
    ),
    "id_kind": Heading(
        ("Identity document", "Loại giấy tờ", "Document", "ID type"),
        gettext_lazy("Citizen id, Passport or Business registration."),
    ),
    "id_number": Heading(
        ("Identity number", "Số giấy tờ", "ID number", "Số CCCD", "Số định danh"),
        gettext_lazy("As text, so that leading zeros stay."),
    ),
    "date_of_birth": Heading(
        ("Date of birth", "Ngày sinh"), gettext_lazy("Needed for an individual."), required=False
    ),
    "email": Heading(("E-mail", "Email", "Thư điện tử"), gettext_lazy("The password reset is sent to it.")),
    "phone": Heading(
        ("Phone", "Điện thoại", "Số điện thoại", "SĐT"), gettext_lazy("Optional."), required=False
    ),
    "bank_name": Heading(
        ("Bank", "Ngân hàng", "Bank name", "Tên ngân hàng"), gettext_lazy("Where withdrawals are paid.")
    ),
    "bank_account_number": Heading(
        ("Bank account number", "Số tài khoản ngân hàng", "Bank account", "Tài khoản ngân hàng"),
        gettext_lazy("As text, so that leading zeros stay."),
    ),
    "exchange_id": Heading(
        ("Exchange id", "Mã tại Sở", "Id at the exchange"),
        gettext_lazy("Without it the account cannot trade or bring positions."),
        required=False,
    ),
    "cash": Heading(
        ("Balance", "Số dư", "Cash", "Cash balance", "Số dư tiền"),
        gettext_lazy("Cash in whole dong, without unrealised P&L. Write 0 for none."),
    ),
}
POSITIONS: Headings = {
    "owner": Heading(
        (*CUSTOMERS["number"].phrases, *CUSTOMERS["id_number"].phrases),
        gettext_lazy("The account number or identity number of a line in the customers' file."),
    ),
    "contract": Heading(
        ("Contract", "Mã hợp đồng", "Hợp đồng", "Mã HĐ"),
        gettext_lazy("Such as ZCEZ26. For an LME metal, the code with its prompt date."),
    ),
    "side": Heading(("Side", "Chiều", "Buy/Sell", "Mua/Bán"), gettext_lazy("Buy or Sell.")),
    "lots": Heading(
        ("Lots", "Số lot", "Quantity", "Khối lượng", "Số lượng"), gettext_lazy("A whole number.")
    ),
    "price": Heading(
        ("Open price", "Giá mở", "Price", "Giá", "Giá khớp"),
        gettext_lazy("The price at which these lots were opened. Give each price its own line."),
    ),
    "opened": Heading(
        ("Open date", "Ngày mở", "Trade date", "Ngày giao dịch"),
        gettext_lazy("Optional. The oldest lots close first; without dates, those of the first line."),
        required=False,
    ),
}
FILES = {"customers": CUSTOMERS, "positions": POSITIONS}


def sheet(data: bytes, headings: Headings) -> sheets.Sheet:
    return sheets.read(
        data,
        columns={meaning: each.phrases for meaning, each in headings.items()},
        required=[meaning for meaning, each in headings.items() if each.required],
        keep_overflows=True,
    )


def rows(data: bytes, headings: Headings) -> list[sheets.Row]:
    """Without totals and notes."""
    return Tally().data_rows(sheet(data, headings), keys(headings))


def keys(headings: Headings) -> list[str]:
    return [meaning for meaning in ("name", "id_number", "owner", "contract") if meaning in headings]


def template(headings: Headings) -> bytes:
    guide: writing.Rows = [
        [_("Column"), _("What to write")],
        *([each.title, each.advice] for each in headings.values()),
    ]
    table = [[each.title for each in headings.values()]]
    book = load_workbook(BytesIO(writing.write({_("Data"): table, _("Guide"): guide})))
    for place, meaning in enumerate(headings, 1):
        column = book.worksheets[0].column_dimensions[get_column_letter(place)]
        column.min, column.max, column.width = place, place, 24
        if meaning in ("owner", "id_number", "phone", "bank_account_number", "exchange_id"):
            column.number_format = "@"  # Or Excel drops leading zeros as they are typed.
    file = BytesIO()
    book.save(file)
    return file.getvalue()
