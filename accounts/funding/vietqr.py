"""VietQR: the EMVCo code from which any Vietnamese banking app fills in a transfer."""

from binascii import crc_hqx

MAX_AMOUNT = 10**13 - 1
"""The field holds 13 digits."""

_NAPAS = "A000000727"
_TO_AN_ACCOUNT = "QRIBFTTA"
_DONG = "704"


def payload(*, bank_bin: str, account: str, memo: str, amount: int | None = None) -> str:
    """With no amount it is a static code, and the payer types one."""
    payee = _field("00", bank_bin) + _field("01", account)
    fields = [
        _field("00", "01"),
        _field("01", "12" if amount else "11"),
        _field("38", _field("00", _NAPAS) + _field("01", payee) + _field("02", _TO_AN_ACCOUNT)),
        _field("53", _DONG),
        _field("54", str(amount)) if amount else "",
        _field("58", "VN"),
        _field("62", _field("08", memo)),
        "6304",
    ]
    text = "".join(fields)
    return f"{text}{crc_hqx(text.encode(), 0xFFFF):04X}"


def _field(tag: str, value: str) -> str:
    return f"{tag}{len(value):02}{value}"
