from datetime import date
from io import BytesIO

import pytest
from django.db import DatabaseError, transaction
from openpyxl import load_workbook

from accounts.controls.models import Proposal
from accounts.controls.proposals import reject
from accounts.customers.models import BankAccount
from accounts.funding import payments
from accounts.funding.deposits import confirm_deposit
from accounts.funding.models import Withdrawal
from accounts.ledger.models import Entry
from accounts.users.models import User
from tests.support.world import race, refusal_of, statement
from trading.settlement.books import differences
from trading.treasury import approvals
from trading.treasury.account_closing import close
from trading.treasury.withdrawals import list_payments, release_withdrawal, request_withdrawal


def colleague(name="second"):
    return User.objects.get_or_create(username=name, is_staff=True, is_superuser=True)[0]


def approve(proposal):
    return approvals.approve(proposal_id=proposal.id, by=colleague())


def to_pay(world, account, amount=1000, key="key"):
    withdrawal = request_withdrawal(account_id=account.id, amount=amount, idempotency_key=key)
    return approvals.propose_payment(withdrawal_id=withdrawal.id, by=world.staff)


def to_return(world, payment):
    return approvals.propose_return(
        withdrawal_id=payment.withdrawal_id, reason="No such account", by=world.staff
    )


def to_adjust(world, account, amount, key="key", against="bank"):
    terms = {"amount": amount, "against": against, "reason": "A mistake", "key": key}
    return approvals.propose_adjustment(account_id=account.id, by=world.staff, **terms)


def to_change_bank(world, account):
    terms = {"bank_name": "Other Bank", "bank_account_number": "00556666", "reason": "Signed form"}
    return approvals.propose_bank_account(account_id=account.id, by=world.staff, **terms)


def refused_by_the_database(rows, **changes):
    with pytest.raises(DatabaseError) as raised, transaction.atomic():
        rows.update(**changes)
    return str(raised.value)


def test_a_proposal_changes_nothing_and_tells_nobody(world):
    account = world.customer(cash=0)
    approvals.propose_deposit(account_id=account.id, amount=5, bank_reference="FT1", by=world.staff)
    to_adjust(world, account, 7)
    to_change_bank(world, account)
    assert (world.figures(account).balance, Entry.objects.count(), account.notice_set.count()) == (0, 0, 0)
    assert BankAccount.objects.get().bank_name == "Sample Bank"


def test_neither_the_service_nor_the_database_lets_a_superuser_approve_their_own(world):
    proposal, rows = to_adjust(world, world.customer(), 7), Proposal.objects.all()
    assert refusal_of(approvals.approve, proposal_id=proposal.id, by=world.staff).code == "same_person"
    for decider in (world.staff, None):
        assert "second_person" in refused_by_the_database(rows, status="approved", decided_by=decider)
    refused_by_the_database(rows, status="approved", decided_by=world.staff, proposed_by=colleague())
    refused_by_the_database(rows, amount=8)
    approve(proposal)
    refused_by_the_database(rows, status="waiting")


def test_what_is_rejected_or_taken_back_cannot_be_approved_but_can_be_proposed_anew(world):
    account = world.customer()
    for by, status in ((colleague(), "rejected"), (world.staff, "dropped")):
        proposal = to_pay(world, account)
        assert reject(proposal_id=proposal.id, by=by, reason="Unsure").status == status
        assert refusal_of(approve, proposal).code == "proposal_decided"
    assert Withdrawal.objects.get().status == "held"


def test_a_transfer_credited_while_it_waited_is_not_credited_again(world):
    terms = {"account_id": world.customer(cash=0).id, "amount": 5, "bank_reference": "FT1", "by": world.staff}
    proposal = approvals.propose_deposit(**terms)
    confirm_deposit(**terms)
    assert refusal_of(approve, proposal).code == "duplicate_deposit"


def test_approval_checks_the_funds_again_and_a_release_drops_the_proposal(world):
    account = world.customer()
    world.trade(account, 2)
    proposal = to_pay(world, account, 26_950_800)
    world.price("449.75")
    assert refusal_of(approve, proposal).code == "insufficient_funds"
    assert Proposal.objects.get().status == "waiting"
    release_withdrawal(withdrawal_id=proposal.withdrawal_id, by=account.customer.user)
    assert Proposal.objects.get().status == "dropped"


def test_payments_keep_working_hours_when_those_are_on(world, settings):
    account = world.customer()
    world.at("2025-05-20T23:00+07:00")
    proposal = to_pay(world, account)
    settings.PAYMENT_HOURS = True
    assert request_withdrawal(account_id=account.id, amount=1, idempotency_key="late").status == "held"
    for closed in ("05-21T07:59", "05-21T17:00", "05-24T10:00", "09-02T10:00"):
        world.at(f"2025-{closed}+07:00")
        assert refusal_of(approve, proposal).code == "outside_payment_hours", closed
        assert refusal_of(list_payments, by=world.staff).code == "outside_payment_hours"
    world.at("2025-09-03T08:00+07:00")
    assert approve(proposal).status == "approved"


def test_payments_are_made_on_a_saturday_that_makes_up_for_a_day_off(world, settings):
    proposal = to_pay(world, world.customer())
    settings.PAYMENT_HOURS = True
    world.at("2026-01-03T10:00+07:00")
    assert refusal_of(approve, proposal).code == "outside_payment_hours"
    world.at("2026-01-10T10:00+07:00")
    assert approve(proposal).status == "approved"


def test_a_new_bank_account_releases_what_is_held_and_takes_the_next_payment(world):
    account = world.customer()
    payment = to_pay(world, account)
    approve(to_change_bank(world, account))

    assert (Withdrawal.objects.get().status, refusal_of(approve, payment).code) == (
        "released",
        "proposal_decided",
    )
    assert world.notices(account, "bank_account_changed")[0].values["last_digits"] == "6666"
    world.at("2025-05-21T10:01+07:00")
    assert to_pay(world, account, key="next").bank_account_number == "00556666"
    assert refusal_of(to_change_bank, world, account).code == "same_bank_account"


def test_nothing_is_paid_or_listed_to_a_bank_account_that_is_off_the_record(world):
    account = world.customer()
    approve(to_pay(world, account))
    assert refusal_of(to_change_bank, world, account).code == "payment_under_way"
    waiting = to_pay(world, account, key="next")
    BankAccount.objects.update(number="99990000")
    assert refusal_of(approve, waiting).code == "bank_account_changed"


def listed(payment_list):
    return list(load_workbook(BytesIO(payments.as_file(payment_list)[1])).active.values)[1:]


def test_each_payment_is_on_one_list_only(world):
    account = world.customer(name="=1+1", id_number="099000000001")
    first, second = (to_pay(world, account, 1000 * n, str(n)) for n in (1, 2))
    approve(first)
    earlier = list_payments(by=world.staff)
    approve(second)
    later = list_payments(by=world.staff)

    id_ = first.withdrawal_id
    assert listed(earlier) == [(id_, "=1+1", "099000000001", "Sample Bank", 1000, f"RUT KQ {id_}")]
    assert [row[4] for row in listed(later)] == [2000]
    assert refusal_of(list_payments, by=world.staff).code == "nothing_to_pay"
    for changes in ({"payment_list": later}, {"payment_list": None}, {"status": "held"}, {"amount": 1}):
        refused_by_the_database(Withdrawal.objects.filter(id=id_), **changes)


def test_adjustments_and_returns_stand_on_the_statement_and_in_the_books(world):
    account = world.customer(cash=10_000)
    payment = approve(to_pay(world, account))
    made = list_payments(by=world.staff)
    approve(to_return(world, payment))
    approve(to_adjust(world, account, -300))
    approve(to_adjust(world, account, 50, "refund", "fees_earned"))
    world.close_day()

    day = statement(account.id, date(2025, 5, 20))
    assert (day.deposits, day.withdrawals, day.adjustments, day.closing_balance) == (10_000, 0, -250, 9750)
    assert (list(differences()), listed(made)) == ([], [])
    assert refusal_of(to_return, world, payment).code == "not_paid"
    assert refusal_of(to_adjust, world, account, -301).code == "idempotency_conflict"


def test_an_account_closed_while_an_adjustment_waited_does_not_take_it(world):
    account = world.customer(cash=0)
    proposal = to_adjust(world, account, 7)
    close(account_id=account.id, reason="Asked", by=world.staff)
    assert refusal_of(approve, proposal).code == "account_closed"


def test_racing_approvers_and_listers_each_act_once(committed):
    account = committed.customer(cash=10_000)
    proposal, staff = to_pay(committed, account), [colleague(name) for name in "abc"]

    approved = race(*[lambda by=by: approvals.approve(proposal_id=proposal.id, by=by) for by in staff])
    made = race(*[lambda by=by: list_payments(by=by) for by in staff])

    assert [getattr(each, "code", "") for each in approved].count("proposal_decided") == 2
    assert [getattr(each, "code", "") for each in made].count("nothing_to_pay") == 2
    assert committed.figures(account).balance == 9000
