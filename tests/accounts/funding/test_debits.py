import pytest

from accounts.funding.bank.balance import compare_with_bank
from accounts.funding.bank.debits import pair_debit
from accounts.funding.bank.payouts import never_paid
from accounts.funding.models import BankDebit, BankStatement
from tests.support.bank import imported, outcomes, paid_out, payers, reported, statement
from tests.support.world import refusal_of
from trading.treasury import withdrawals


@pytest.fixture
def account(world):
    return world.customer(cash=10_000, name="Lê Văn Mẫu")


def findings(world, *rows):
    data = statement(*rows, header="Ngày,Ghi nợ,Nội dung,Số tham chiếu,Tên đối ứng,Ghi có")
    return [item.finding for item in imported(world, data).ignored]


def test_a_second_payment_is_flagged_but_a_statement_imported_again_is_not(world, account):
    first = f"20/05/2025,100,RUT KQ {paid_out(world, account, 100).id},FT1"
    assert findings(world, first) == findings(world, first) == ["pays_withdrawal"]
    assert findings(world, first, first.replace("FT1", "FT2")) == ["pays_withdrawal", "paid_twice"]
    assert [each.status for each in BankDebit.objects.order_by("id")] == ["paired", "waiting"]


def test_a_debit_that_differs_from_its_withdrawal_waits(world, account):
    held = withdrawals.request_withdrawal(account_id=account.id, amount=100, idempotency_key="held")
    assert findings(
        world,
        f"20/05/2025,100,RUT KQ {held.id}",
        f"20/05/2025,101,RUT KQ {paid_out(world, account, 100).id}",
        f"20/05/2025,100,RUT KQ {paid_out(world, account, 100).id},,LE VAN KHAC",
        "20/05/2025,100,RUT KQ 99999999",
    ) == ["not_approved", "other_amount", "other_payee", "no_withdrawal"]


def test_without_its_number_a_withdrawal_is_known_by_amount_and_payee(world, account):
    paid_out(world, account, 100)
    assert findings(
        world,
        "20/05/2025,100,chi",
        "20/05/2025,100,chi,FT1,LE VAN MAU",
        f"21/05/2025,100,RUT KQ {account.number}",
    ) == ["no_withdrawal", "pays_withdrawal", "paid_twice"]


def test_one_debit_may_pay_a_whole_payment_list(world, account):
    paid_out(world, account, 100), paid_out(world, account, 250)
    withdrawals.list_payments(by=world.staff)
    assert findings(world, "20/05/2025,350,chi lo", "21/05/2025,350,chi lo") == [
        "pays_withdrawal",
        "paid_twice",
    ]
    assert not never_paid()


def test_a_withdrawal_that_the_bank_has_paid_goes_on_no_list(world, account):
    findings(world, f"20/05/2025,100,RUT KQ {paid_out(world, account, 100).id}")
    unpaid = paid_out(world, account, 200)
    assert list(withdrawals.list_payments(by=world.staff).withdrawals.all()) == [unpaid]


def test_a_withdrawal_is_never_paid_once_a_later_day_does_not_show_it(world, account):
    withdrawal = paid_out(world, account, 100)
    findings(world, "20/05/2025,5,phi")
    assert not never_paid()
    findings(world, "21/05/2025,100,chi")
    assert list(never_paid()) == [withdrawal]

    fee, payment = BankDebit.objects.order_by("id")
    given = {"withdrawal_id": withdrawal.id, "by": world.staff}
    assert refusal_of(pair_debit, debit_id=fee.id, **given).code == "not_payable"
    pair_debit(debit_id=payment.id, **given)
    assert not never_paid()


def test_a_withdrawal_from_before_debits_were_kept_is_not_flagged(world, account):
    paid_out(world, account, 100)
    world.at("2025-05-21T09:00+07:00")
    findings(world, "20/05/2025,5,phi")
    BankStatement.objects.update(first_day=None, last_day=None)
    findings(world, "22/05/2025,5,phi")
    assert not never_paid()


def test_the_bank_book_agrees_with_the_statement_once_timing_is_allowed_for(world):
    payer = payers(world)[0]
    outcomes(world, "19/05/2025,1000,999C0000001,,1000", "19/05/2025,70,?,,1070", "19/05/2025,,phi,,1065,5")
    reported("W1", 500)
    paid_out(world, payer, 200)

    found = compare_with_bank()

    assert (found.book, found.later_deposits, found.unpaid_withdrawals) == (1300, -500, 200)
    assert (found.waiting_credits, found.waiting_debits, found.stated, found.difference) == (70, -5, 1065, 0)
    outcomes(world, "20/05/2025,500,NOP KQ 999C0000001,,1500")
    assert compare_with_bank().difference == -65
