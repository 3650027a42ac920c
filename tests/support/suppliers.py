"""Stand-ins for SePay, Casso, eSMS and banks' payment templates, from their published formats."""

import hmac
import json
import re
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO
from threading import Thread

from django.test import Client
from openpyxl import Workbook

SECRET = "test"
MEMO = "NOP KQ 999C0000001"
MORNING = "2025-05-20 09:00:00"


def sepay_body(id, amount=500, memo=MEMO, reference="", at=MORNING, balance=0, account="0000000001", **more):
    return {
        "id": id,
        "gateway": "Vietcombank",
        "transactionDate": at,
        "accountNumber": account,
        "subAccount": None,
        "code": None,
        "content": memo,
        "description": f"BankAPINotify {memo}",
        "transferType": "in" if amount > 0 else "out",
        "transferAmount": abs(amount),
        "accumulated": balance,
        "referenceCode": reference,
    } | more


def sepay(*args, secret=SECRET, age=0, headers=None, **kwargs):
    body, now = json.dumps(sepay_body(*args, **kwargs), ensure_ascii=False), str(int(time.time()) - age)
    digest = hmac.new(secret.encode(), f"{now}.{body}".encode(), "sha256").hexdigest()
    signed = {"X-SePay-Timestamp": now, "X-SePay-Signature": f"sha256={digest}"}
    return call("sepay", body, signed if headers is None else headers)


def casso(id, amount=500, memo=MEMO, reference="", at=MORNING, balance=0, account="0000000001", **more):
    secret, escapes = more.pop("secret", SECRET), more.pop("escapes", False)
    data = {
        "id": id,
        "reference": reference,
        "description": memo,
        "amount": amount,
        "runningBalance": balance,
        "transactionDateTime": at,
        "accountNumber": account,
        "bankName": "Vietcombank",
        "counterAccountName": "",
        "counterAccountNumber": "",
        "counterAccountBankId": "",
    } | more
    now = int(time.time() * 1000)
    ordered = {"data": dict(sorted(data.items())), "error": 0}
    signed = json.dumps(ordered, separators=(",", ":"), ensure_ascii=escapes)
    digest = hmac.new(secret.encode(), f"{now}.{signed}".encode(), "sha512").hexdigest()
    body = json.dumps({"error": 0, "data": data}, indent=2)
    return call("casso", body, {"X-Casso-Signature": f"t={now},v1={digest}"})


def call(supplier, body, headers):
    return Client().post(f"/api/v1/bank/{supplier}", body, "application/json", headers=headers)


def outcome(response):
    """Both suppliers send a transfer again unless the answer is this."""
    assert (response.status_code, response.json().get("success")) == (200, True), response.text
    return response.json()["outcome"]


class _Esms(BaseHTTPRequestHandler):
    """Every result comes with status 200. `faults` are played first: a result code, or "lost" for a message
    that is sent but answered by a proxy's error page. It keeps a declined request's id too."""

    PATH = "/MainService.svc/json/SendMultipleMessage_V4_post_json/"

    def do_POST(self):
        given = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        fault = self.server.faults.pop(0) if self.server.faults else None
        code = self.judge(given)
        if code == "100":
            self.server.ids.add(given["RequestId"])
            code = fault if fault and fault.isdecimal() else code
        if code == "100":
            self.server.sent.append(given)
        self.send_response(200)
        self.end_headers()
        self.wfile.write(b"<html>" if fault == "lost" else json.dumps({"CodeResult": code}).encode())

    def judge(self, given):
        assert (self.path, self.headers["Content-Type"]) == (self.PATH, "application/json")
        assert given["IsUnicode"] == 1 or given["Content"].isascii()
        assert 0 < len(given["RequestId"]) <= 50
        faults = {
            "101": (given["ApiKey"], given["SecretKey"]) != ("sample-key", "sample-pass"),
            "104": given["Brandname"] != "MAU",
            "118": given["SmsType"] != "2",
            "108": not re.fullmatch("0[35789][0-9]{8}", given["Phone"]),
            "124": given["RequestId"] in self.server.ids,
        }
        return next((code for code, is_wrong in faults.items() if is_wrong), "100")


@contextmanager
def esms(settings):
    with HTTPServer(("127.0.0.1", 0), _Esms) as server:
        server.sent, server.faults, server.ids = [], [], set()
        settings.ESMS_URL = f"http://127.0.0.1:{server.server_port}{_Esms.PATH}"
        settings.ESMS_API_KEY, settings.ESMS_SECRET_KEY = "sample-key", "sample-pass"
        settings.ESMS_BRANDNAME = "MAU"
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def workbook(title, *rows):
    book = Workbook()
    book.active.title = title
    for row in rows:
        book.active.append(row)
    return book


def saved(book):
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def mb_template():
    """Headings on row 2, under a title, and two sample payments."""
    book = workbook(
        "eMB_BulkPayment",
        ["DANH SÁCH GIAO DỊCH"],
        [
            "STT\n(Ord. No.)\n(1)",
            "Số tài khoản\n(Account No.)\n(2)",
            "Tên đơn vị thụ hưởng\n(Beneficiary Organization)\n(3)",
            "Ngân hàng thụ hưởng/Chi nhánh\n(Beneficiary Bank)\n(4)",
            "Số tiền\n(Amount)\n(5)",
            "Chi tiết thanh toán\n(Payment Detail)\n(6)",
        ],
        [1, "0011223344", "NGUYEN VAN VI DU", "ACB", 1_000_000, "Vi du"],
        [2, 5566778899, "TRAN THI VI DU", "VIB", "2,000,000", "Vi du"],
    )
    book.active.merge_cells("A1:F1")
    return book


def vib_template():
    """Headings on row 4."""
    headings = [
        "STT",
        "Tên người nhận (*)",
        "Số tài khoản nhận (*)",
        "Số tiền (VND)",
        "Nội dung",
        "Ngân hàng nhận",
    ]
    return workbook("Danh sách chuyển tiền", ["CHUYỂN TIỀN THEO DANH SÁCH"], ["(*) Bắt buộc"], [], headings)
