from threading import Barrier

import pytest

from accounts.core.refusals import Refusal
from accounts.customers import locking
from accounts.customers.models import Account
from accounts.customers.statuses import freeze
from accounts.funding import holds
from tests.support.world import race, refusal_of
from trading.treasury.withdrawals import pay_withdrawal, release_withdrawal, request_withdrawal


def ask(account, amount, key="key"):
    return request_withdrawal(account_id=account.id, amount=amount, idempotency_key=key)


def test_the_amount_is_held_and_then_paid_once(world):
    account = world.customer()
    withdrawal = ask(account, 30_000_000)
    assert (world.figures(account).balance, world.figures(account).available) == (100_000_000, 70_000_000)
    pay_withdrawal(withdrawal_id=withdrawal.id, by=world.staff)
    assert (world.figures(account).balance, world.figures(account).available) == (70_000_000, 70_000_000)
    for decide in (pay_withdrawal, release_withdrawal):
        assert refusal_of(decide, withdrawal_id=withdrawal.id, by=world.staff).code == "already_decided"


def test_a_release_frees_the_money_and_tells_why(world):
    account = world.customer()
    release_withdrawal(withdrawal_id=ask(account, 30_000_000).id, by=world.staff, reason="Wrong bank")
    assert world.figures(account).withdrawable == 100_000_000
    assert "Wrong bank" in world.notices(account, "withdrawal_released")[0].text


def test_a_repeated_key_holds_nothing_more(world):
    account = world.customer()
    assert ask(account, 100_000_000).id == ask(account, 100_000_000).id
    assert refusal_of(ask, account, 1).code == "idempotency_conflict"


def test_no_more_than_is_withdrawable_is_held(world):
    account = world.customer()
    world.trade(account, 2)
    assert refusal_of(ask, account, 26_950_801).numbers == {
        "requested": "26950801",
        "withdrawable": "26950800",
    }
    assert ask(account, 26_950_800).status == "held"


@pytest.mark.parametrize(
    ("mishap", "code"),
    [
        (lambda world, account: world.price("449.75"), "insufficient_funds"),
        (lambda world, account: world.price("450", age_seconds=31), "stale_price"),
        (
            lambda world, account: freeze(account_id=account.id, reason="Test", by=world.staff),
            "account_frozen",
        ),
    ],
)
def test_payment_checks_again(world, mishap, code):
    account = world.customer()
    world.trade(account, 2)
    withdrawal = ask(account, 26_950_800)
    mishap(world, account)
    assert refusal_of(pay_withdrawal, withdrawal_id=withdrawal.id, by=world.staff).code == code


def eight_at_once(account):
    outcomes = race(*[lambda n=n: ask(account, 30_000_000, str(n)) for n in range(8)])
    return sum(not isinstance(outcome, Refusal) for outcome in outcomes)


def test_of_eight_racing_withdrawals_only_those_covered_succeed(committed):
    assert eight_at_once(committed.customer()) == 3


def test_without_the_lock_the_same_race_overdraws(committed, monkeypatch):
    account, all_checked, hold = committed.customer(), Barrier(8), holds.hold

    def hold_once_all_have_checked(*args, **kwargs):
        all_checked.wait(10)
        return hold(*args, **kwargs)

    monkeypatch.setattr(locking, "_acquire", lambda id_: Account.objects.get(id=id_))
    monkeypatch.setattr(holds, "hold", hold_once_all_have_checked)
    assert eight_at_once(account) == 8


def test_a_withdrawal_and_an_order_cannot_share_one_balance(committed):
    account = committed.customer()
    outcomes = race(lambda: ask(account, 50_000_000), lambda: committed.place(account, 2))
    assert sum(isinstance(outcome, Refusal) for outcome in outcomes) == 1
