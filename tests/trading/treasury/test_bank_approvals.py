from datetime import date

import pytest

from accounts.controls import proposals
from accounts.funding.adjustments import adjust
from accounts.funding.deposits import confirm_deposit
from accounts.funding.models import BankLine, Deposit
from accounts.ledger.models import Book
from tests.support.bank import approved, cash, outcomes, paid_out, payers, reported
from tests.support.world import race, refusal_of, statement
from trading.risk import ladder
from trading.settlement import books, member
from trading.treasury import bank_approvals

DAY = date(2025, 5, 20)


def confirm(world, account, reference="SEEN"):
    return confirm_deposit(account_id=account.id, amount=500, bank_reference=reference, by=world.staff)


def to_move(world, deposit, account):
    terms = {"deposit_id": deposit.id, "account_id": account.id}
    return bank_approvals.propose_deposit_move(**terms, reason="Wrong number", by=world.staff)


def test_two_people_move_a_deposit_even_if_it_was_used(world):
    wrong, right, _other = payers(world)
    deposit = confirm(world, wrong)
    paid_out(world, wrong, 200)
    world.close_day()
    proposal = to_move(world, deposit, right)
    assert refusal_of(proposals.approve, proposal_id=proposal.id, by=world.staff).code == "same_person"
    assert [row.proposed for row in proposals.rows(proposal) if row.is_large] == [-200]

    approved(proposal)
    world.close_day()

    assert cash() == [-200, 500, 0]
    assert [len(world.notices(each, "deposit_moved")) for each in (wrong, right)] == [1, 1]
    figures = [statement(each.id, date(2025, 5, 21)) for each in (wrong, right)]
    assert [(each.deposits, each.daily_pnl) for each in figures] == [(-500, 0), (500, 0)]
    assert (statement(wrong.id, DAY).deposits, list(books.differences())) == (500, [])


@pytest.mark.parametrize("number", ["999C0000001", "999C0000002"])
def test_a_moved_deposit_is_not_credited_again(world, number):
    wrong, right, _other = payers(world)
    deposit = confirm(world, wrong)
    approved(to_move(world, deposit, right))
    assert confirm(world, right) == deposit
    assert refusal_of(confirm, world, wrong).code == "duplicate_deposit"
    assert reported("W1", memo=number).account == right
    assert outcomes(world, f"20/05/2025,500,{number},FT9") == ["duplicate"]
    assert refusal_of(confirm, world, right, "OTHER").code == "possible_duplicate"
    assert cash() == [0, 500, 0]


def test_a_deposit_can_be_moved_on_but_not_to_where_it_is(world):
    first, second, third = payers(world)
    deposit = confirm(world, first)
    assert refusal_of(to_move, world, deposit, first).code == "same_account"
    for account in (second, third):
        approved(to_move(world, deposit, account))
    assert (cash(), list(books.differences())) == ([0, 0, 500], [])


def test_racing_approvals_of_opposite_moves_each_happen_once(committed):
    first, second, _other = payers(committed)
    moves = [
        to_move(committed, confirm(committed, first, "A"), second),
        to_move(committed, confirm(committed, second, "B"), first),
    ]
    race(*[lambda move=move: approved(move) for move in moves * 2])
    assert [each.moves.count() for each in Deposit.objects.all()] == [1, 1]
    assert cash() == [500, 500, 0]


def test_interest_is_booked_once_from_its_line(world):
    outcomes(world, "20/05/2025,29,Tra lai")
    terms = {"amount": 29, "reason": "May", "line_id": BankLine.objects.get().id, "by": world.staff}
    propose = bank_approvals.propose_bank_entry
    assert refusal_of(propose, kind="charge", key="a", **terms).code == "wrong_direction"
    approved(propose(kind="interest", key="b", **terms))
    assert refusal_of(propose, kind="interest", key="c", **terms).code == "line_decided"
    balances = member.books_on(DAY).balances
    assert (balances[Book.BANK], balances[Book.BANK_INCOME]) == (-29, 29)


def test_the_members_cover_makes_customers_money_whole_and_the_debt_stays(world):
    account = world.customer(cash=1000)
    paid_out(world, account, 1000)
    adjust(account_id=account.id, amount=-300, against="bank", reason="Never came", by=world.staff)
    ladder.assess(account_id=account.id)
    terms = {"account_id": account.id, "reason": "Art. 40.2", "by": world.staff}
    assert member.books_on(DAY).surplus == -300

    approved(bank_approvals.propose_cover(amount=300, key="a", **terms))

    assert (member.books_on(DAY).surplus, cash()) == (0, [-300])
    assert (
        refusal_of(bank_approvals.propose_cover, amount=1, key="b", **terms).code == "cover_exceeds_deficit"
    )
