import time
from datetime import timedelta

import pytest

from accounts.core import clock
from accounts.funding.models import BankLine
from tests.support.bank import cash, payers
from tests.support.suppliers import SECRET, call, casso, outcome, sepay
from tests.support.world import CORN, race
from trading.markets import prices
from trading.risk.engine import Watcher
from trading.risk.models import MarginCall
from trading.settlement.books import differences

each_supplier = pytest.mark.parametrize("report", [sepay, casso])


@pytest.fixture(autouse=True)
def secrets(settings):
    settings.SEPAY_SECRET = settings.CASSO_SECRET = SECRET


@pytest.fixture
def payer(world):
    return payers(world, ["Lê Văn Mẫu"])[0]


def test_the_published_signatures_are_accepted(payer, monkeypatch):
    monkeypatch.setattr(
        "accounts.funding.bank.signatures.time", type("Time", (), {"time": lambda: 1770000000})
    )
    body = '{"id":1,"transferType":"in","transferAmount":50000000,"content":"NOP KQ 999C0000001"}'
    digest = "36dbb7608a225032bdc132ab15fafcd06134e1001fb26f08b86878b7ad68aa1b"
    signed = {"X-SePay-Timestamp": "1770000000", "X-SePay-Signature": f"sha256={digest}"}
    assert outcome(call("sepay", body, signed)) == "matched"

    body = '{"error":0,"data":{"id":1,"amount":50000000,"description":"NOP KQ 999C0000001"}}'
    digest = (
        "07b636e41afae8d60ed61f3b4bd3669490d06fdb202def8779899abaa36df0af"
        "9f7617c9d947414ca599f7819541ce886a9a885aea0e57d0d2cfcc6d13636382"
    )
    signed = {"X-Casso-Signature": f"t=1770000000000,v1={digest}"}
    assert outcome(call("casso", body, signed)) == "duplicate"
    assert call("casso", body.replace("5000", "9000"), signed).status_code == 403
    assert cash() == [50_000_000]


def test_sepay_may_send_its_key_and_casso_may_escape_accents(payer):
    assert outcome(sepay(1, 1, headers={"Authorization": f"Apikey {SECRET}"})) == "matched"
    assert outcome(casso(1, 20, "Nộp ký quỹ 999C0000001 1/2", escapes=True)) == "matched"
    assert outcome(casso(2, 300, "Nộp ký quỹ 999C0000001 2/2")) == "matched"
    assert cash() == [321]


def test_a_call_without_the_secret_is_refused(payer, settings):
    answers = [
        *(report(1, secret="other") for report in (sepay, casso)),
        *(sepay(1, age=age) for age in (310, -310)),
        *(sepay(1, headers={"Authorization": key}) for key in ("", "Apikey é", f"Bearer {SECRET}")),
        call("casso", "{}", {}),
        call("casso", "[" * 5000, {"X-Casso-Signature": f"t={int(time.time())},v1={'0' * 128}"}),
    ]
    assert {(each.status_code, each.json()["code"]) for each in answers} == {(403, "bad_signature")}
    settings.SEPAY_SECRET = settings.CASSO_SECRET = ""
    assert (sepay(1, secret="").status_code, casso(1, secret="").status_code, cash()) == (404, 404, [0])


@each_supplier
def test_only_new_money_into_the_members_account_is_credited(world, payer, report):
    assert [outcome(report(7)) for _ in range(2)] == ["matched", "duplicate"]
    assert report(7, 600).json()["code"] == "idempotency_conflict"
    assert (outcome(report(8, -500)), outcome(report(9, account="0000000002"))) == ("ignored", "ignored")
    assert outcome(report(10, memo="chuyen\0 tien", reference=None, balance=None)) == "unmatched"
    assert (cash(), BankLine.objects.count(), len(world.notices(payer, "deposit"))) == ([500], 2, 1)


@each_supplier
def test_bad_input_is_refused(payer, report):
    faults = [
        {"amount": 0.5},
        {"amount": 10**30},
        {"at": "20/05/2025"},
        {"at": "0001-01-01"},
        {"memo": ["x"]},
    ]
    assert {report(1, **fault).status_code for fault in faults} | {report(None).status_code} == {400}
    assert (report(1, memo="x" * 70_000).status_code, cash()) == (413, [0])


def test_money_from_another_payer_waits_whoever_reports_it_next(payer):
    assert outcome(casso(1, counterAccountName="TRAN THI KHAC")) == "unmatched"
    assert (outcome(sepay(1)), cash()) == ("duplicate", [0])
    assert (outcome(casso(2, 700, counterAccountName="LE VAN MAU")), cash()) == ("matched", [700])


def test_calls_that_race_credit_once(committed):
    payers(committed, [""])
    answers = race(*[lambda report=report: report(1) for report in (sepay, sepay, casso, casso)])
    assert (sorted(map(outcome, answers)), cash()) == (["duplicate"] * 3 + ["matched"], [500])


@each_supplier
def test_a_deposit_at_night_stops_a_forced_close(world, payer, report):
    world.at("2025-05-20T23:00+07:00")
    world.deposit(payer, 500_000_000)
    world.trade(payer, 10)
    watcher = Watcher()
    watcher.step([])
    watcher.see(prices.encode(world.price("422")))
    watcher.step([])
    assert world.notices(payer, "margin_call")[-1].because == "liquidate"

    report(1, 400_000_000, at="2025-05-20 23:00:00")
    watcher.step([payer.id])
    assert MarginCall.objects.get().status == "met"
    clock.move_to(clock.now() + timedelta(minutes=31))
    world.price("422")
    assert (world.fill_forced(payer, "422"), world.positions(payer)) == ([], {CORN: 10})
    assert list(differences()) == []


def test_the_list_of_banks(world, payer):
    listed = world.api(payer.customer.user).get("banks").json()["results"]
    assert {"bin": "970436", "name": "Vietcombank", "vietnamese_name": "Ngoại thương"} in listed
