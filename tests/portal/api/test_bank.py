import hmac
import json
import time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from accounts.controls.models import Proposal
from accounts.core.sheets import MAX_BYTES
from accounts.funding.models import BankLine, BankStatement, Deposit
from tests.support.bank import approved, cash, payers, sample, statement

SECRET = "0123456789abcdef" * 2
TRANSFER = {
    "reference": "FT01",
    "bank_account": "0000000001",
    "amount": "500",
    "memo": "nop kq 999c0000001",
    "time": "2025-05-20T09:00:00+07:00",
}


@pytest.fixture
def payer(world, settings):
    settings.BANK_WEBHOOK_SECRET = SECRET
    return payers(world)[0]


def upload(world, data, query=""):
    file = SimpleUploadedFile("statement.xls", data)
    return Client.post(world.api(world.staff), f"/api/v1/office/bank-statements{query}", {"file": file})


def hook(*, secret=SECRET, age=0, headers=None, **changes):
    body, timestamp = json.dumps(TRANSFER | changes), str(int(time.time()) - age)
    signature = hmac.new(secret.encode(), f"{timestamp}.{body}".encode(), "sha256").hexdigest()
    headers = {"X-Timestamp": timestamp, "X-Signature": signature} | (headers or {})
    return Client().post("/api/v1/bank/webhook", body, "application/json", headers=headers)


def test_a_dry_run_stores_nothing_and_foretells_the_import(world, payer):
    foretold = upload(world, sample("mb.csv"), "?dry_run=true").json()
    assert (cash(), BankLine.objects.count(), BankStatement.objects.count()) == ([0, 0, 0], 0, 0)
    assert upload(world, sample("mb.csv")).json() == foretold
    assert foretold["lines"][4] == {
        "line": 10,
        "date": "2026-02-04",
        "amount": "7500000",
        "memo": "chuyen tien",
        "account": None,
        "outcome": "unmatched",
        "finding": "no_account",
    }
    assert cash()[0] == 50_125_000


def test_a_bad_upload_is_a_problem_with_its_cause(world, payer):
    unreadable = upload(world, statement("20/05/2025,5OO,x"))
    assert unreadable.status_code == 422
    assert unreadable.json()["detail"] == "Line 2, column “Ghi có”: “5OO” is not an amount in whole dong."
    assert upload(world, bytes(2 * MAX_BYTES)).json()["code"] == "file_too_large"
    assert upload(world, sample("mb.csv"), "?dry_run=ture").status_code == 400
    assert upload(world, sample("mb.csv"), "?dry_run=").status_code == 400
    assert cash() == [0, 0, 0]


def test_the_webhook_credits_at_once_and_only_once(world, payer):
    assert [hook().json()["outcome"] for _ in range(2)] == ["matched", "duplicate"]
    assert hook(amount="600").json()["code"] == "idempotency_conflict"
    assert hook(reference="FT02", memo="").json()["outcome"] == "unmatched"
    assert hook(reference="FT03", bank_account="7").json()["code"] == "other_bank_account"
    assert (cash()[0], len(world.notices(payer, "deposit"))) == (500, 1)


@pytest.mark.parametrize(
    "fault",
    [
        {"secret": "other"},
        {"age": 310},
        {"age": -310},
        {"headers": {"X-Signature": "é"}},
        {"headers": {"X-Timestamp": ""}},
    ],
)
def test_the_webhook_needs_a_fresh_signature(payer, fault):
    response = hook(**fault)
    assert (response.status_code, response.json()["code"], cash()[0]) == (403, "bad_signature", 0)


def test_the_webhook_refuses_bad_input(payer):
    faults = [
        {"amount": "-5"},
        {"amount": 0.5},
        {"memo": "\0"},
        {"time": "0001-01-02T00:00Z"},
        {"reference": ""},
    ]
    assert {hook(**fault).status_code for fault in faults} == {400}
    assert hook(memo="x" * 70_000).status_code == 413


def test_the_webhook_is_off_without_its_secret(payer, settings):
    settings.BANK_WEBHOOK_SECRET = ""
    assert hook(secret="").status_code == 404


def test_vietqr(world, payer):
    api = world.api(payer.customer.user)
    assert api.get("deposit-instructions", {"amount": "50000000"}).json()["vietqr"] == (
        "00020101021238540010A00000072701240006970436011000000000010208QRIBFTTA"
        "53037045408500000005802VN62220818NOP KQ 999C00000016304D096"
    )
    without_amount = api.get("deposit-instructions").json()["vietqr"]
    assert without_amount.startswith("000201010211")
    assert "53037045802VN" in without_amount
    assert api.get("deposit-instructions/qr", headers={"Accept": "image/png"}).content.startswith(b"\x89PNG")
    for amount in ("0", "50.000", "1" * 14):
        assert api.get("deposit-instructions", {"amount": amount}).status_code == 400


def test_there_is_no_code_without_the_banks_bin(world, payer, settings):
    settings.MEMBER_BANK_BIN = ""
    api = world.api(payer.customer.user)
    assert api.get("deposit-instructions").json()["vietqr"] is None
    assert api.get("deposit-instructions/qr").status_code == 404


def test_the_result_accounts_for_every_row_and_names_holders(world, payer):
    result = upload(world, sample("mb_biz.xlsx"), "?dry_run=true").json()
    assert (result["taken"], result["closing_balance"]) == (4, "2177500000")
    assert [(row["line"], row["reason"]) for row in result["left_out"]] == [(12, "figure"), (13, "figure")]
    line = result["lines"][2]
    assert (line["outcome"], line["finding"], line["account"]) == ("unmatched", "other_payer", None)
    assert (line["payer"], line["suggestions"][0]["holder"]) == ("NGUYEN VAN MAU", payer.customer.name)
    assert upload(world, sample("mt940.sta")).json()["lines"][0]["holder"] == payer.customer.name


def test_the_webhook_holds_a_credit_from_another_payer(payer):
    assert hook(payer="LE VAN KHAC").json()["outcome"] == "unmatched"
    assert hook(reference="FT02", payer=payer.customer.name.upper()).json()["outcome"] == "matched"
    assert cash()[0] == 500


def test_staff_book_a_charge_and_move_a_deposit(world, payer):
    api = world.api(world.staff)
    assert api.get("office/bank-balance").status_code == 404
    upload(world, statement("20/05/2025,500,NOP KQ 999C0000001,,500", "20/05/2025,,Phi,,470,30"))
    [debit] = api.get("office/bank-debits").json()["results"]
    charge = {"booked_as": "charge", "amount": "30", "reason": "Fee", "debit": debit["id"]}
    key = {"Idempotency-Key": "one"}
    assert api.post("office/bank-entries", charge | {"debit": 10**6}, headers=key).status_code == 404
    move = {"account": "999C0000002", "reason": "Wrong number"}
    for sent in (
        api.post("office/bank-entries", charge, headers=key),
        api.post(f"office/deposits/{Deposit.objects.get().id}/move", move),
    ):
        approved(Proposal.objects.get(id=sent.json()["id"]))
    balance = api.get("office/bank-balance").json()
    assert (balance["book"], balance["difference"], cash()) == ("470", "0", [0, 500, 0])
