"""The headings of banks' payment templates. Of two columns with one meaning, the earlier phrase wins."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Meaning(models.TextChoices):
    SERIAL = "serial", _("The row's number")
    NAME = "name", _("The payee, in capitals without accents")
    ACCOUNT = "account", _("The payee's account number")
    BANK = "bank", _("The name of the payee's bank")
    BIN = "bin", _("The BIN of the payee's bank")
    AMOUNT = "amount", _("The amount")
    MEMO = "memo", _("The memo")
    CURRENCY = "currency", "VND"
    SOURCE = "source", _("The member's account number")


_PAYEES = (
    *("thụ hưởng", "người thụ hưởng", "đơn vị thụ hưởng", "hưởng", "người hưởng", "đơn vị hưởng"),
    *("nhận", "người nhận", "đơn vị nhận", "nhận tiền", "người nhận tiền", "ghi có", "đích", "đến"),
)
_PAYEES_IN_ENGLISH = (
    "Beneficiary",
    "Beneficiary's",
    "Ben",
    "Payee",
    "Recipient",
    "Receiver",
    "Receiving",
    "Credit",
    "To",
)


def _of_payee(vietnamese: str, english: str) -> list[str]:
    """Each of these headings with every word for the payee, and then alone. Commas part them."""
    nouns, english_nouns = vietnamese.split(", "), english.split(", ")
    return [
        *(f"{noun} {payee}" for noun in nouns for payee in _PAYEES),
        *(f"{payee} {noun}" for noun in english_nouns for payee in _PAYEES_IN_ENGLISH),
        *nouns,
        *english_nouns,
    ]


HEADINGS: dict[str, list[str]] = {
    Meaning.SERIAL: ["STT", "Số thứ tự", "Số TT", "TT", "No", "Ord. No", "Serial", "Seq"],
    Meaning.NAME: [
        *_of_payee("Tên, Họ tên, Họ và tên, Tên tài khoản, Tên TK, Tên chủ tài khoản", "name, account name"),
        *(
            "Người thụ hưởng",
            "Đơn vị thụ hưởng",
            "Người hưởng",
            "Đơn vị hưởng",
            "Người nhận",
            "Chủ tài khoản",
        ),
        *("Beneficiary organization", "Beneficiary", "Payee", "Account holder", "Full name"),
    ],
    Meaning.ACCOUNT: _of_payee(
        "Số tài khoản, Tài khoản, Số TK, STK, TK", "account number, account no, account"
    ),
    Meaning.BANK: _of_payee("Ngân hàng, Tên ngân hàng, Tại ngân hàng, NH", "bank, bank name"),
    Meaning.BIN: _of_payee("Mã BIN, Mã ngân hàng, Mã NH", "BIN, bank code"),
    Meaning.AMOUNT: [
        *("Số tiền", "Số tiền chuyển", "Số tiền chuyển khoản", "Số tiền thanh toán", "Số tiền giao dịch"),
        *("Amount", "Transfer amount", "Payment amount"),
    ],
    Meaning.MEMO: [
        *("Nội dung", "Nội dung chuyển tiền", "Nội dung chuyển khoản", "Nội dung thanh toán"),
        *("Nội dung giao dịch", "Chi tiết thanh toán", "Diễn giải", "Memo", "Payment detail"),
        *("Payment details", "Description", "Content", "Remark", "Remarks", "Ghi chú"),
    ],
    Meaning.CURRENCY: ["Loại tiền", "Loại tiền tệ", "Tiền tệ", "Currency", "CCY"],
    Meaning.SOURCE: [
        *(
            f"{noun} {kind}"
            for noun in ("Tài khoản", "Số tài khoản", "TK")
            for kind in ("nguồn", "chuyển", "trích nợ", "ghi nợ")
        ),
        *("Debit account", "Source account", "From account"),
    ],
}
