"""What banks call things. Within one meaning, the better phrase comes first."""

import re

from accounts.core.sheets import fold, is_total


def _phrases(text: str) -> list[str]:
    return text.split(", ")


def _names_of(people: str) -> list[str]:
    forms = ("Tên {}", "Họ tên {}", "Họ và tên {}", "{}", "{} name", "Name of {}")
    return [form.format(each) for form in forms for each in _phrases(people)]


_PAYERS = (
    "người chuyển, người chuyển tiền, người chuyển khoản, người gửi, người gửi tiền, người nộp, "
    "người nộp tiền, người trả tiền, người ra lệnh, đơn vị chuyển, đơn vị trả tiền, khách hàng chuyển, "
    "bên chuyển, bên gửi, remitter, remitter's, payer, sender, ordering customer, ordering party, debtor, "
    "originator, applicant"
)

COLUMNS = {
    "date": _phrases(
        "Ngày giao dịch, Transaction date, Ngày GD, TNX date, Txn date, Trans date, Thời gian giao dịch, "
        "Ngày giờ giao dịch, Ngày, Date, Ngày hạch toán, Posting date, Booking date, Ngày hiệu lực, "
        "Effective date, Ngày giá trị, Value date, Ngày giờ, Date time, Thời gian, Ngày thực hiện, "
        "Tran date, Post date, Entry date, Ngày phát sinh, Ngày ghi sổ, Ngày chứng từ"
    ),
    "clock": _phrases("Giờ giao dịch, Giờ, Transaction time, Time"),
    "credit": _phrases(
        "Ghi có, Credit, Số tiền ghi có, Phát sinh có, Số tiền có, Có TKTT, Tiền gửi vào, Số tiền gửi vào, "
        "Số tiền gửi, Tiền vào, Gửi vào, PS có, Credit amount, Credits, Deposit, Deposits, Money in, Có, "
        "Số phát sinh có, Số tiền vào, Paid in, Deposit amount, Deposit amt, Số tiền thu, Thu"
    ),
    "debit": _phrases(
        "Ghi nợ, Debit, Số tiền ghi nợ, Phát sinh nợ, Số tiền nợ, Nợ TKTT, Tiền rút ra, Số tiền rút ra, "
        "Số tiền rút, Tiền ra, Rút ra, PS nợ, Debit amount, Debits, Withdrawal, Withdrawals, Money out, Nợ, "
        "Số phát sinh nợ, Số tiền ra, Paid out, Withdrawal amount, Withdrawal amt, Số tiền chi, Chi"
    ),
    "amount": _phrases("Số tiền, Amount, Số tiền giao dịch, Số tiền GD, Transaction amount"),
    "side": _phrases(
        "Nợ/Có, Có/Nợ, Ghi nợ/Ghi có, Debit/Credit, Credit/Debit, Dr/Cr, Cr/Dr, D/C, C/D, Thu/Chi, "
        "Deposit/Withdrawal, Withdrawal/Deposit"
    ),
    "balance": _phrases(
        "Số dư, Balance, Số dư cuối, Số dư sau giao dịch, Số dư tài khoản, Số dư lũy kế, Running balance, "
        "Số dư tham chiếu, Số dư sau GD"
    ),
    "memo": _phrases(
        "Nội dung, Description, Nội dung giao dịch, Nội dung chi tiết, Nội dung chuyển khoản, Diễn giải, "
        "Mô tả, Mô tả giao dịch, Chi tiết giao dịch, Details, Transaction details, Transactions in detail, "
        "Transaction description, Narrative, Memo, Content, Remark, Remarks, Ghi chú, Explanation, "
        "Trans detail, Nội dung GD, Nội dung thanh toán, Particulars, Narration, Nội dung CK"
    ),
    "reference": _phrases(
        "Số tham chiếu, Reference, Mã tham chiếu, Reference no, Reference number, Ref no, Ref, Mã giao dịch, "
        "Mã GD, Số bút toán, Bút toán, Số giao dịch, Số GD, Transaction no, Transaction id, Số chứng từ, "
        "Số CT, Doc no, Trans id"
    ),
    "party": _phrases(
        "Tên đối ứng, Tên tài khoản đối ứng, Tên TK đối ứng, Tên đối tác, Đối tác, "
        "Đơn vị thụ hưởng/Đơn vị chuyển, Counterparty name, Counterparty, "
        "Người chuyển/Người nhận, Người gửi/Người nhận, Chủ tài khoản đối ứng, "
        "Counter account name, Corresponsive name, Corresponding name, Offset name, Beneficiary/Applicant"
    ),
    "payer": [
        *_phrases(
            "Tên tài khoản chuyển, Tên TK chuyển, Tên tài khoản nguồn, Chủ tài khoản chuyển, "
            "Remitter's account name, Sender account name, From account name"
        ),
        *_names_of(_PAYERS),
    ],
    "payee": _phrases(
        "Tên người nhận, Người nhận, Tên người thụ hưởng, Người thụ hưởng, Người hưởng, Đơn vị thụ hưởng, "
        "Beneficiary name, Beneficiary, Payee"
    ),
    "party_account": _phrases(
        "Số tài khoản đối ứng, Tài khoản đối ứng, Số TK đối ứng, TK đối ứng, Tài khoản chuyển, "
        "Tài khoản người chuyển, Counterparty account, Counter account, Corresponsive account, "
        "Remitter's account number, Remitter account, Payer account, Sender account"
    ),
    "fee": _phrases("Phí, Fee, Phí giao dịch, Số tiền phí, Phí/Lãi, Fees, Charges, Transaction fee"),
    "tax": _phrases("Thuế, VAT, Thuế GTGT, Thuế VAT, Transaction VAT, Tax"),
    "currency": _phrases("Loại tiền, Currency, Loại tiền tệ, Tiền tệ, CCY"),
    "status": _phrases("Trạng thái, Status, Trạng thái giao dịch, Tình trạng"),
    "account": _phrases("Số tài khoản, Account number, Account no, Số TK"),
    # Named so that "No." is not taken for "Nợ".
    "serial": _phrases("STT, Số thứ tự, No."),
}

_LABELS = {
    "opening": "Số dư đầu kỳ, Số dư đầu, Dư đầu, Dư đầu kỳ, Số dư đầu ngày, "
    "Opening balance, Beginning balance, Balance brought forward, Brought forward",
    "closing": "Số dư cuối kỳ, Số dư cuối, Dư cuối, Dư cuối kỳ, Số dư cuối ngày, "
    "Closing balance, Ending balance, Balance carried forward, Carried forward",
    "credit": "Tổng phát sinh có, Tổng ghi có, Tổng tiền gửi vào, Tổng tiền vào, "
    "Total credit, Total credits, Tổng số tiền ghi có",
    "debit": "Tổng phát sinh nợ, Tổng ghi nợ, Tổng tiền rút ra, Tổng tiền ra, Total debit, Total debits, "
    "Tổng số tiền ghi nợ",
    "totals": "Tổng, Tổng số, Tổng cộng, Cộng, Tổng phát sinh, Cộng phát sinh, Doanh số, Total, Totals, "
    "Subtotal, Grand total",
    "account": "Số tài khoản, Tài khoản, Số TK, Account number, Account no, Account, STK",
    "currency": "Loại tiền, Loại tiền tệ, Tiền tệ, Currency, Đơn vị tính, Đơn vị tiền tệ, ĐVT",
}
_LABEL_OF = {fold(phrase): label for label, phrases in _LABELS.items() for phrase in _phrases(phrases)}

_COUNTS = re.compile("sogiaodich|sogd|sodu|transactions")
"""Totals of something other than the money moved."""

NOT_BOOKED = (
    *("cho", "dangcho", "dangxuly", "thatbai", "khongthanhcong", "huy", "dahuy", "tuchoi", "bituchoi"),
    *("pending", "processing", "fail", "unsuccessful", "cancel", "reject", "declined"),
)
"""How a status that means "no money has moved" begins."""

SIGNS = {
    **dict.fromkeys(["+", "c", "cr", "co", "ghico", "credit", "in", "vao", "tienvao"], 1),
    **dict.fromkeys(["-", "d", "dr", "db", "n", "no", "ghino", "debit", "out", "ra", "tienra"], -1),
    **dict.fromkeys(_phrases("crdt, deposit, inward, incoming, received, thu, tang, nhan, nhantien"), 1),
    **dict.fromkeys(_phrases("noptien, guivao, chuyenden, chuyentienden, tienden"), 1),
    **dict.fromkeys(_phrases("dbit, withdrawal, outward, outgoing, sent, chi, giam, rut, ruttien"), -1),
    **dict.fromkeys(_phrases("rutra, chuyendi, chuyentiendi, tiendi"), -1),
}
_DIRECTION = re.compile(r"\b(?:inward|incoming|outward|outgoing)\b", re.IGNORECASE)


def sign_of(text: str) -> int | None:
    """1 for money in and -1 for money out, from a cell such as "Cr", "Chuyển đi" or "Outward transfer"."""
    found = _DIRECTION.search(text[:100])
    return SIGNS.get(fold(found[0] if found else text) or text)


def label_of(text: str) -> str | None:
    """What a cell such as "Số dư đầu kỳ/Opening balance: 900,000" announces."""
    parts = re.split(r"[/\n(]", text[:100].partition(":")[0])
    if label := next((_LABEL_OF[key] for key in map(fold, parts) if key in _LABEL_OF), None):
        return label
    return "totals" if is_total(parts[:1]) and not _COUNTS.search(fold(parts[0])) else None
