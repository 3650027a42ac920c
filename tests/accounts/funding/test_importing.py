import csv

import pytest

from accounts.customers.locking import locked
from accounts.funding.bank.lines import assign_line, set_line_aside
from accounts.funding.deposits import confirm_deposit
from accounts.funding.models import BankLine, BankStatement, Deposit
from tests.support.bank import BANKS, cash, imported, outcomes, payers, reported, sample
from tests.support.world import impatiently, race, refusal_of

MEMO = "NOP KQ 999C0000001"
PAID = f"20/05/2025,500,{MEMO}"
SAMPLE_CASH = [50_125_000, 1_250_000_000, 20_000_000]


@pytest.fixture
def payer(world):
    return payers(world)[0]


def confirm(world, account, reference, amount=500, **more):
    return confirm_deposit(
        account_id=account.id, amount=amount, bank_reference=reference, by=world.staff, **more
    )


@pytest.mark.parametrize("bank", BANKS)
def test_each_banks_layout_gives_the_expected_credits(world, payer, bank):
    report = imported(world, sample(bank))
    found = [[str(item.date), str(item.amount), item.account or ""] for item in report.lines]
    assert found == list(csv.reader(sample("expected.csv").decode().splitlines()))[1:]
    assert ([item.amount for item in report.ignored], report.is_checked) == ([-30_000_000], True)
    assert cash() == SAMPLE_CASH
    waiting = BankLine.objects.filter(status="waiting").order_by("id")
    assert [line.finding for line in waiting] == ["no_account", "several_accounts"]


def test_a_statement_imported_again_in_any_layout_is_skipped(world, payer):
    imported(world, sample("acb.xlsx"))
    for bank in BANKS:
        assert imported(world, sample(bank)).counts() == {"duplicate": 7}
    assert (cash(), BankLine.objects.count()) == (SAMPLE_CASH, 7)


def test_two_payments_with_one_day_amount_and_memo_are_both_credited(world, payer):
    assert outcomes(world, PAID, PAID) == ["matched", "matched"]
    assert cash()[0] == 1000


def test_overlapping_statements_credit_only_what_is_new(world, payer):
    outcomes(world, f"19/05/2025,500,{MEMO}", PAID)
    assert outcomes(world, PAID, PAID, f"21/05/2025,500,{MEMO}") == ["duplicate", "matched", "matched"]
    assert cash()[0] == 2000


@pytest.mark.parametrize(
    ("morning", "evening", "outcome"),
    [
        (f"{PAID},FT01", f"{PAID},FT02", "matched"),
        (f"20/05/2025 09:00,500,{MEMO}", f"20/05/2025 17:00,500,{MEMO}", "matched"),
        (f"{PAID},,1500", f"{PAID},,2000", "matched"),
        (f"{PAID},,1500", f"{PAID},,7000", "unmatched"),
        (f"{PAID},FT01,1500", f"{PAID},FT02,1500", "unmatched"),
        (f"{PAID},,1500", f"19/05/2025,500,{MEMO},,1500", "unmatched"),
        (f"{PAID},FT01", f"{PAID} cut sho,FT01", "duplicate"),
        (f"20/05/2025 09:00:07,500,{MEMO}", f"20/05/2025 9:00 AM,500,{MEMO}", "duplicate"),
        (f"45797.375,500,{MEMO}", f"20/05/2025 17:00,500,{MEMO}", "matched"),
        (f"{PAID},N/A", f"{PAID} lan hai,N/A", "matched"),
        (f"{PAID},3101", f"20/06/2025,500,{MEMO},3101", "matched"),
    ],
)
def test_like_lines_of_two_statements_are_told_apart_or_left_for_staff(
    world, payer, morning, evening, outcome
):
    assert outcomes(world, morning) + outcomes(world, evening) == ["matched", outcome]
    assert cash()[0] == (1000 if outcome == "matched" else 500)
    assert outcomes(world, morning) + outcomes(world, evening) == ["duplicate", "duplicate"]


def test_an_unreadable_amount_is_named_and_nothing_is_stored(world, payer):
    refusal = refusal_of(outcomes, world, PAID, f"20/05/2025,5OO,{MEMO}")
    assert refusal.numbers == {"line": 3, "column": "Ghi có", "value": "5OO"}
    assert (cash()[0], BankLine.objects.count(), BankStatement.objects.count()) == (0, 0, 0)


def test_racing_imports_credit_each_line_once(committed):
    payers(committed)
    reports = race(*[lambda bank=bank: imported(committed, sample(bank)) for bank in BANKS])
    assert sorted(report.counts()["matched"] for report in reports) == [0, 0, 0, 0, 5]
    assert (cash(), BankLine.objects.count()) == (SAMPLE_CASH, 7)


def test_a_statement_the_webhook_and_staff_racing_credit_once(committed):
    payer = payers(committed)[0]
    race(
        lambda: outcomes(committed, f"{PAID},FT01"),
        lambda: reported("FT01"),
        lambda: confirm(committed, payer, "FT01"),
    )
    assert cash()[0] == 500


def test_an_import_cut_short_by_a_busy_account_is_finished_by_the_next(committed):
    payer = payers(committed)[0]
    with locked(payer.id):
        refusal = impatiently(lambda: imported(committed, sample("mb.csv")))
    assert (refusal.code, cash()) == ("import_unfinished", [0, *SAMPLE_CASH[1:]])
    imported(committed, sample("mb.csv"))
    assert cash() == SAMPLE_CASH


@pytest.mark.parametrize(
    ("row", "outcome"),
    [
        (f"{PAID},ft 25140001", "duplicate"),
        ("02/05/2025,500,chuyen tien,FT25140001", "duplicate"),
        ("20/05/2025,500,IBFT.FT25140001.chuyen tien", "duplicate"),
        (PAID, "duplicate"),
        (f"{PAID},5078-1", "duplicate"),
        (f"19/05/2025,500,{MEMO}", "unmatched"),
        (f"{PAID},FT25140002", "unmatched"),
        (f"20/05/2025,600,{MEMO},FT25140001", "unmatched"),
        ("20/05/2025,500,999C0000002,FT25140001", "unmatched"),
    ],
)
@pytest.mark.parametrize("first", ["by hand", "by webhook"])
def test_a_statement_does_not_credit_again_what_came_another_way(world, payer, first, row, outcome):
    confirm(world, payer, "FT25140001") if first == "by hand" else reported("FT25140001")
    assert outcomes(world, row) == [outcome]
    assert cash() == [500, 0, 0]


def test_one_transfer_known_three_ways_excuses_only_one_line(world, payer):
    confirm(world, payer, "SEEN")
    assert reported("W1").finding == "by_hand"
    assert outcomes(world, PAID, PAID) == ["duplicate", "matched"]
    assert reported("W2").finding == "by_statement"
    assert reported("W3").finding == "matched"
    assert cash()[0] == 1500


def test_staff_do_not_credit_again_what_the_bank_reported(world, payer):
    outcomes(world, f"{PAID},FT01")
    assert confirm(world, payer, "ft01") == Deposit.objects.get()
    assert refusal_of(confirm, world, payer, "OTHER").code == "possible_duplicate"
    confirm(world, payer, "OTHER", separate=True)
    assert cash()[0] == 1000


def test_confirming_a_waiting_line_by_hand_takes_it_off_the_queue(world, payer):
    outcomes(world, "20/05/2025,500,chuyen tien,FT01")
    deposit = confirm(world, payer, "FT01")
    assert (deposit.line.status, cash()[0]) == ("credited", 500)


def test_a_line_is_not_assigned_over_a_deposit_confirmed_by_hand(world, payer):
    confirm(world, payer, "SEEN")
    outcomes(world, "20/05/2025,500,chuyen tien")
    given = {"line_id": BankLine.objects.get().id, "account_id": payer.id, "by": world.staff}
    assert refusal_of(assign_line, **given).code == "possible_duplicate"
    assign_line(**given, separate=True)
    assert (
        refusal_of(set_line_aside, line_id=given["line_id"], reason="x", by=world.staff).code
        == "line_decided"
    )
    assert cash()[0] == 1000


def test_a_line_that_staff_assigned_is_known_when_it_is_reported_again(world, payer):
    unnamed = "20/05/2025,500,chuyen tien"
    outcomes(world, unnamed)
    assign_line(line_id=BankLine.objects.get().id, account_id=payer.id, by=world.staff)
    assert outcomes(world, unnamed) == ["duplicate"]
    assert (reported("W1").finding, cash()[0]) == ("by_statement", 500)


def test_a_line_assigned_by_several_at_once_is_credited_once(committed):
    accounts = payers(committed)
    outcomes(committed, "20/05/2025,500,999C7777777")
    line = BankLine.objects.get(finding="unknown_account")
    race(*[lambda a=a: assign_line(line_id=line.id, account_id=a.id, by=committed.staff) for a in accounts])
    assert sorted(cash()) == [0, 0, 500]
