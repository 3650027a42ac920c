import pytest

from accounts.controls import proposals, waits
from accounts.controls.models import Proposal
from accounts.funding.models import Withdrawal
from accounts.users.models import User
from tests.support.world import refusal_of
from trading.treasury import approvals

GIVEN = {"amount": "5000000", "channel": "phone", "evidence": "Recording 17"}


@pytest.fixture
def account(world):
    return world.customer(language="en")


@pytest.fixture
def colleague(world):
    return User.objects.create(username="colleague", is_staff=True, is_superuser=True)


def enter(world, account, **changes):
    path = f"office/accounts/{account}/withdrawals"
    return world.api(world.staff).post(path, GIVEN | changes, headers={"Idempotency-Key": "one"}).json()


def test_it_is_held_recorded_and_told_once_and_paid_when_another_approves(world, account, colleague):
    first = enter(world, account)
    assert enter(world, account) == first
    assert enter(world, account, evidence="Another")["code"] == "idempotency_conflict"
    [notice] = world.notices(account, "withdrawal_requested")
    instruction = Withdrawal.objects.get(status="held").instruction
    assert (instruction.evidence, instruction.entered_by, notice.because) == (
        "Recording 17",
        world.staff,
        "staff",
    )
    proposal_id = first["proposal"]["id"]
    assert refusal_of(proposals.approve, proposal_id=proposal_id, by=world.staff).code == "same_person"

    proposals.approve(proposal_id=proposal_id, by=colleague)

    assert world.figures(account).balance == 95_000_000
    assert enter(world, account)["withdrawal"]["status"] == "paid"


def test_more_than_can_be_withdrawn_leaves_nothing_behind(world, account):
    assert enter(world, account, amount="100000001")["code"] == "insufficient_funds"
    assert (Withdrawal.objects.count(), Proposal.objects.count()) == (0, 0)


def test_one_that_must_wait_stays_held_and_who_entered_it_never_approves_it(world, account, colleague):
    waits.begin(account, waits.Cause.CONTACT)
    entered = enter(world, account)
    assert (entered["proposal"], "Withdrawals wait" in entered["obstacle"]) == (None, True)
    assert "until" in world.notices(account, "withdrawal_requested")[0].values

    waits.record_check(account_id=account.id, reason="Called back", by=colleague)
    proposal = approvals.propose_payment(withdrawal_id=entered["withdrawal"]["id"], by=colleague)

    assert refusal_of(proposals.approve, proposal_id=proposal.id, by=world.staff).code == "same_person"
    assert Withdrawal.objects.get().status == "held"
