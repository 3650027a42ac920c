import pytest

from accounts.core.redis import bus
from accounts.customers import changes
from accounts.customers.locking import announce, locked, locked_if_free
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import post
from tests.support.world import impatiently


def test_nothing_is_posted_without_the_lock(world):
    with locked(world.customer().id) as account:
        pass
    with pytest.raises(RuntimeError, match="without its lock"):
        post(account, kind=Entry.Kind.FEES, source="x", credits={Book.CUSTOMER: -1, Book.FEES_EARNED: 1})


def test_a_change_is_announced_only_if_it_commits(committed):
    account = committed.customer(cash=0)

    def change(order_id, fail):
        with locked(account.id) as held:
            announce(held, "order", order_id)
            if fail:
                raise ValueError("undone")

    with bus.client().pubsub() as subscription:
        subscription.subscribe(changes.CHANNEL)
        subscription.get_message(timeout=5)
        with pytest.raises(ValueError, match="undone"):
            change(1, fail=True)
        change(2, fail=False)
        (heard,) = changes.parse(subscription.get_message(timeout=5)["data"])
    assert heard == changes.Change(account.id, 1, [("order", 2)])


def test_a_held_account_is_refused_as_busy(committed):
    account = committed.customer()
    with locked(account.id):
        assert impatiently(lambda: committed.deposit(account, 1)).code == "account_busy"


def test_locking_many_passes_over_a_held_account(committed):
    busy, free = committed.customer(), committed.customer()

    def take():
        with locked_if_free([busy.id, free.id]) as accounts:
            return list(accounts)

    with locked(busy.id):
        assert impatiently(take) == [free.id]
