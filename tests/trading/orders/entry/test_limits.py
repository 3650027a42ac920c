import pytest
from django.db import transaction

from accounts.core.refusals import Refusal
from tests.support.world import impatiently, race, refusal_of
from trading.orders.entry import member_limit
from trading.orders.models import PositionLimit

RICH = 100_000_000_000


def limit(world, lots, scope="account", product="ZCE", **more):
    fields = {"effective_from": "2025-05-01", "reason": "Test", "approved_by": world.staff, **more}
    PositionLimit.objects.create(scope=scope, product=product, lots=lots, **fields)


def test_an_exception_stands_over_a_later_general_limit_while_it_lasts(world):
    favoured, other = world.customer(RICH), world.customer(RICH)
    limit(world, 10, account=favoured, effective_until="2025-05-20")
    limit(world, 5, effective_from="2025-05-10")
    assert refusal_of(world.place, other, 6).numbers["limit"] == 5
    world.trade(favoured, 9)
    world.at("2025-05-21T10:00+07:00")
    assert refusal_of(world.place, favoured, 1).numbers["limit"] == 5
    assert world.place(favoured, -1).closing


def test_the_overall_limit_counts_every_product(world):
    account = world.customer(RICH)
    limit(world, 3, product="")
    world.trade(account, 2, "550", "ZWAZ25")
    assert refusal_of(world.place, account, 2).code == "overall_position_limit"


@pytest.mark.parametrize(("product", "room"), [("ZCE", 5), ("", 1)])
def test_the_members_limit_counts_every_accounts_positions_and_orders(world, product, room):
    first, second = world.customer(RICH), world.customer(RICH)
    world.trade(first, -3)
    world.working(first, -2, "460")
    world.working(first, 3, "440")
    world.trade(first, 4, "550", "ZWAZ25")
    limit(world, 10, "member", product)
    assert refusal_of(world.place, second, room + 1).code == "member_position_limit"
    assert world.place(second, room).status == "pending"


def test_racing_accounts_cannot_share_the_members_last_lots(committed):
    limit(committed, 4, "member")
    accounts = [committed.customer() for _ in range(6)]
    outcomes = race(*[lambda account=account: committed.place(account, 2) for account in accounts])
    assert sum(not isinstance(outcome, Refusal) for outcome in outcomes) == 2


def test_past_the_rate_limit_nothing_is_entered_but_a_retry_and_a_cancellation_are_answered(world, settings):
    settings.ORDERS_PER_MINUTE = 1
    account = world.customer()
    order = world.place(account, 1, key="a")
    assert refusal_of(world.place, account, 1).code == "rate_limited"
    assert world.cancel(world.place(account, 1, key="a")).id == order.id


def test_the_members_limit_follows_what_happens_after_a_count(world):
    first, second = world.customer(RICH), world.customer(RICH)
    limit(world, 10, "member")
    resting = world.working(first, 4, "440")
    world.report(resting, fill=(6, "440"))  # More than was ordered, which no rule has seen.
    waiting = world.working(second, 4, "440")
    assert refusal_of(world.place, second, 1).code == "member_position_limit"
    world.cancel(waiting)
    world.report(waiting, "cancelled", ref=world.send()[0].ref)
    assert world.place(second, 4).status == "pending"


def test_an_order_that_cannot_get_its_turn_at_the_members_limit_may_be_tried_again(committed):
    account = committed.customer()
    limit(committed, 4, "member")
    with transaction.atomic():
        assert member_limit.has_room("", lots=1, limit=4, binding=True)
        refusal = impatiently(lambda: committed.place(account, 1, key="a"))
    assert refusal.code == "account_busy"
    assert committed.place(account, 1, key="a").status == "pending"
