"""However many sources report a transfer, and in whatever order, it is credited once."""

import random

import pytest
from django.db import transaction

from accounts.funding.bank.balance import compare_with_bank
from accounts.funding.bank.lines import assign_line
from accounts.funding.deposits import confirm_deposit
from accounts.funding.models import BankLine
from tests.support.bank import cash, outcomes, payers, reported
from tests.support.suppliers import MEMO, MORNING, SECRET, casso, outcome, sepay
from tests.support.world import refusal_of

OTHER = "NOP KQ 999C0000002"


@pytest.fixture(autouse=True)
def accounts(world, settings):
    settings.SEPAY_SECRET = settings.CASSO_SECRET = SECRET
    return payers(world, ["", ""])


@pytest.mark.parametrize("reference", ["", "FT25140000001", "17", "FT2514000000{}"])
def test_two_equal_payments_among_others_in_any_order(world, reference):
    """The reference is empty, a batch's, a counter, or each one's own. Only the last come with balances."""
    steps, rows, total = [], [], 0
    for id_, (amount, memo) in enumerate([(500, MEMO), (500, MEMO), (500, OTHER), (700, MEMO)]):
        total += amount
        code, balance = reference.format(id_), total if "{}" in reference else ""
        steps += [(report, id_, amount, memo, code, MORNING, balance) for report in (sepay, casso)]
        rows.append(f"20/05/2025,{amount},MBVCB.12.{memo},{code},{balance}")
    steps += [(outcomes, world, *rows), (outcomes, world, *rows[:1])]
    for seed in range(4):
        with transaction.atomic():
            for act, *given in random.Random(seed).sample(steps, len(steps)):
                act(*given)
            assert cash() == [1700, 500], seed
            lines = BankLine.objects
            assert (lines.count(), lines.exclude(twin=None).count()) == (8, 4), seed
            assert not lines.filter(status="waiting"), seed
            transaction.set_rollback(True)


def test_a_second_payment_that_only_the_statement_has_is_credited(world):
    sepay(1), casso(1)
    assert outcomes(world, *[f"20/05/2025,500,{MEMO}"] * 2) == ["duplicate", "matched"]
    assert cash() == [1000, 0]


def test_a_shared_reference_does_not_hold_up_another_transfer(world):
    outcomes(world, f"20/05/2025,500,{MEMO},17")
    assert (outcome(sepay(1, 600, MEMO, "17")), outcome(sepay(2, 500, OTHER, "17"))) == ("matched", "matched")


@pytest.mark.parametrize(
    "earlier", [lambda world: outcomes(world, f"20/05/2025,500,{MEMO}"), lambda _: casso(1)]
)
def test_a_transfer_made_after_an_equal_one_was_recorded_is_new(world, earlier):
    earlier(world)
    world.at("2025-05-20T23:00+07:00")
    assert (outcome(sepay(1, at="2025-05-20 22:59:00")), cash()) == ("matched", [1000, 0])


@pytest.mark.parametrize(
    ("made", "booked", "expected"),
    [
        ("2025-05-19 23:30:00", "20/05/2025", "duplicate"),
        ("2025-05-17 10:00:00", "19/05/2025", "duplicate"),
        ("2025-05-19 10:00:00", "20/05/2025", "unmatched"),
    ],
)
def test_a_bank_may_book_a_late_transfer_on_the_next_working_day(world, made, booked, expected):
    sepay(1, at=made)
    assert (outcomes(world, f"{booked},500,{MEMO},FT1"), cash()) == ([expected], [500, 0])


def test_another_reference_alone_is_left_for_staff_but_with_another_balance_is_new(world):
    sepay(1, reference="FT1", balance=500)
    assert outcomes(world, f"20/05/2025,500,{MEMO},FT2,1000") == ["matched"]
    sepay(2, 700, reference="FT3")
    assert (outcomes(world, f"20/05/2025,700,{MEMO},FT4"), cash()) == (["unmatched"], [1700, 0])


def test_a_line_that_staff_gave_to_another_account_is_not_credited_again(world, accounts):
    casso(1, counterAccountName="TRAN THI KHAC")
    assign_line(line_id=BankLine.objects.get().id, account_id=accounts[1].id, by=world.staff)
    assert (outcome(sepay(1)), outcomes(world, f"20/05/2025,500,{MEMO}")) == ("duplicate", ["duplicate"])
    assert cash() == [0, 500]


def test_a_deposit_confirmed_by_hand_is_known_to_every_source(world, accounts):
    confirm_deposit(account_id=accounts[0].id, amount=500, bank_reference="FT1", by=world.staff)
    assert {outcome(report(1, reference="FT1")) for report in (sepay, casso)} == {"duplicate"}
    assert outcomes(world, f"20/05/2025,500,{MEMO},FT1,500") == ["duplicate"]
    assert (cash(), compare_with_bank().difference) == ([500, 0], 0)


def test_the_portals_own_webhook_may_stay_on_beside_a_supplier():
    sepay(1, memo=f"MBVCB {MEMO}", reference="FT1")
    assert [reported("FT1").finding for _ in range(2)] == ["by_webhook"] * 2
    assert (reported("FT2").finding, outcome(sepay(2, reference="FT2"))) == ("matched", "duplicate")
    assert cash() == [1000, 0]


def test_a_late_report_with_no_time_is_no_second_payment(world):
    sepay(1)
    world.at("2025-05-20T23:00+07:00")
    assert (outcome(casso(1, at="")), cash()) == ("duplicate", [500, 0])


@pytest.mark.parametrize(
    ("at", "expected", "total"),
    [
        ("2025-05-20 09:01:02", "duplicate", 500),
        ("2025-05-20 08:30:00", "matched", 1000),
        ("2025-05-20 09:05:00", "unmatched", 500),
        ("", "unmatched", 500),
    ],
)
def test_suppliers_that_number_a_transfer_differently_are_paired_by_its_time(at, expected, total):
    sepay(1, reference="FT25140000001", at="2025-05-20 09:00:58")
    assert (outcome(casso(1, reference="FT25140000002", at=at)), cash()) == (expected, [total, 0])


def test_a_long_reference_that_is_used_again_weeks_later_is_left_for_staff(world):
    outcomes(world, f"20/05/2025,500,{MEMO},5078000123")
    world.at("2025-06-10T10:00+07:00")
    assert outcome(sepay(1, reference="5078000123", at="2025-06-10 09:59:00")) == "unmatched"
    assert BankLine.objects.get(status="waiting").finding == "doubtful"


def test_staff_are_warned_before_they_credit_both_suppliers_lines(world, accounts):
    sepay(1, memo="CHUYEN TIEN"), casso(1, memo="MBVCB.12.CHUYEN TIEN")
    first, second = BankLine.objects.order_by("id")
    assign_line(line_id=first.id, account_id=accounts[0].id, by=world.staff)
    refusal = refusal_of(assign_line, line_id=second.id, account_id=accounts[0].id, by=world.staff)
    assert (refusal.code, cash()) == ("possible_duplicate", [500, 0])
