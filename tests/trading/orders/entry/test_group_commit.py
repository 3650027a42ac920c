"""Orders that share a transaction are each treated as if alone."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from itertools import count

from django.db import OperationalError, connection
from django.utils import timezone

from accounts.core.db.libpq import execute
from accounts.core.refusals import Refusal
from accounts.customers.locking import locked
from tests.support.demo import eventually
from tests.support.world import race, terms
from tests.trading.orders.entry.test_limits import limit
from trading.orders import lifecycle
from trading.orders.entry import placing
from trading.orders.entry.placing import Deferred, Placement
from trading.orders.execution import outbox
from trading.orders.models import Instruction, Order
from trading.orders.terms import Ticket

_keys = count()


def placement(account, lots=1, key=None, **more):
    return Placement(
        account.id, [Ticket(key or f"k{next(_keys)}", terms(lots, **more))], account.customer.user
    )


def told(outcome):
    if isinstance(outcome, Deferred):
        return outcome
    return outcome.code if isinstance(outcome, Refusal) else outcome[0].status


def test_each_has_its_own_outcome(world, settings):
    settings.ORDERS_PER_MINUTE = 1
    rich, poor, lost, repeating, conflicting, hasty, capped = accounts = [world.customer() for _ in range(7)]
    limit(world, 1, account=capped)
    first, *_ = (world.place(account, 1, key="a") for account in (repeating, conflicting, hasty))
    outcomes = placing.place_together(
        [
            placement(rich, 2),
            placement(poor, 100),
            placement(lost, contract="NOTHING"),
            placement(repeating, key="a"),
            placement(conflicting, 2, key="a"),
            placement(hasty),
            placement(capped, 2),
        ]
    )
    assert [told(each) for each in outcomes] == [
        *("pending", "denied", "unknown_contract", "pending"),
        *("idempotency_conflict", "rate_limited", "denied"),
    ]
    assert outcomes[3] == [first]
    assert [outcomes[n][0].refusal[0] for n in (1, 6)] == ["insufficient_margin", "position_limit"]
    assert [Instruction.objects.filter(order__account=each).count() for each in accounts] == [
        1,
        0,
        0,
        1,
        1,
        1,
        0,
    ]


def test_an_accounts_second_order_waits_for_the_margin_of_its_first(world):
    account = world.customer()
    assert [told(each) for each in placing.place_together([placement(account), placement(account)])] == [
        "pending",
        Deferred.ACCOUNT_BUSY,
    ]


def test_an_order_goes_alone_when_the_members_lots_must_be_counted(world):
    world.price("550", "ZWAZ25")
    limit(world, 10, "member")
    placements = [placement(world.customer()), placement(world.customer(), contract="ZWAZ25")]
    assert [told(each) for each in placing.place_together(placements)] == [Deferred.MEMBER_LIMIT, "pending"]


def test_a_busy_account_holds_up_no_other(committed):
    busy, free = committed.customer(), committed.customer()
    placements = [placement(busy), placement(free)]
    with locked(busy.id), ThreadPoolExecutor(1) as other:
        outcomes = other.submit(placing.place_together, placements).result()
        other.submit(lambda: connection.close())
    assert [told(each) for each in outcomes] == [Deferred.ACCOUNT_BUSY, "pending"]


def test_after_a_fault_each_is_placed_once_by_itself(committed, monkeypatch):
    accounts, record_all = [committed.customer() for _ in range(6)], lifecycle.record_all

    def failing_if_shared(orders):
        record_all(orders)
        if len(orders) > 1:
            raise OperationalError

    monkeypatch.setattr(lifecycle, "record_all", failing_if_shared)
    assert placing.place_together([placement(each) for each in accounts]) == [Deferred.FAULT] * 6
    assert not Order.objects.exists()
    orders = race(*[lambda account=account: committed.place(account, 1) for account in accounts])
    assert [order.account_id for order in orders] == [account.id for account in accounts]
    assert Order.objects.count() == Instruction.objects.count() == 6


def test_a_commit_whose_answer_was_lost_doubles_nothing(committed, monkeypatch):
    account, work = committed.customer(), placing.place_together
    monkeypatch.setattr(
        placing._group, "_work", lambda placements: [Deferred.FAULT for _ in work(placements)]
    )
    assert [committed.place(account, 1)] == list(Order.objects.all())


def test_a_busy_accounts_request_waits_and_holds_up_no_other(committed):
    busy, free = committed.customer(), committed.customer()
    for account in (busy, free):
        committed.place(account, 1)
    with locked(busy.id):
        ((sent,),) = race(outbox.take)
    assert [each.account for each in (sent, *outbox.take())] == [free.exchange_id, busy.exchange_id]
    assert outbox.take() == []


def test_a_request_is_not_sent_by_a_reading_older_than_the_lock(committed):
    """The statement is held up between its reading and its locks, and the account changes meanwhile."""
    account = committed.customer()
    committed.place(account, 1)
    sql = outbox._take.compiled()[0].replace("WHERE id = ANY(", "WHERE (SELECT pause()) AND id = ANY(", 1)

    def take():
        execute("CREATE OR REPLACE FUNCTION pause() RETURNS bool RETURN pg_advisory_xact_lock(7) IS NOT NULL")
        try:
            return execute(sql, [timezone.now(), *[timezone.now() - timedelta(minutes=1)] * 2, None])
        finally:
            execute("DROP FUNCTION pause")
            connection.close()

    execute("SELECT pg_advisory_lock(7)")
    with ThreadPoolExecutor(1) as thread:
        taken = thread.submit(take)
        try:
            eventually(lambda: execute("SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"))
            committed.deposit(account, 1)
        finally:
            execute("SELECT pg_advisory_unlock(7)")
    assert (taken.result(), len(outbox.take())) == ([], 1)


def test_they_share_a_members_limit_only_while_it_has_room_for_them_all(world):
    limit(world, 6, "member")
    accounts = [world.customer(10**9) for _ in range(3)]
    world.place(accounts[0], 1)
    for many, outcome in (
        (3, "pending"),
        (3, Deferred.MEMBER_LIMIT),
        (2, "pending"),
        (1, Deferred.MEMBER_LIMIT),
    ):
        outcomes = placing.place_together([placement(each) for each in accounts[:many]])
        assert [told(each) for each in outcomes] == [outcome] * many
