from tests.support.world import CORN, refusal_of
from trading.orders.execution.reports import receive
from trading.orders.exits.flatten import cancel_all, close_position, flatten
from trading.orders.messages import ChangeRefused
from trading.orders.models import Order


def close(account, contract=CORN):
    return close_position(
        account_id=account.id, contract=contract, client_order_id="c", by=account.customer.user
    )


def asks(world):
    return [(request.ask, request.terms.contract, request.terms.quantity) for request in world.send()]


def test_a_close_waits_for_the_cancellation_and_takes_what_is_left(world):
    account = world.customer()
    world.trade(account, 2)
    resting = world.working(account, -2, "455")
    assert close(account) == close(account)
    (cancellation,) = world.send()
    assert (cancellation.ask, world.send()) == ("cancel", [])

    world.report(resting, "cancelled", ref=cancellation.ref, total=1)
    assert world.send() == []  # The fill of that one lot is still on its way.
    world.report(resting, fill=(1, "455"))
    assert asks(world) == [("new", CORN, 1)]


def test_a_close_gives_way_to_an_order_that_could_not_be_cancelled(world):
    account = world.customer()
    world.trade(account, 2)
    world.working(account, -2, "455")
    (market,) = close(account)
    receive(ChangeRefused(ref=world.send()[0].ref))
    assert (asks(world), Order.objects.get(id=market.id).status) == ([], "cancelled")


def test_a_large_position_closes_within_the_order_limit(world):
    account = world.customer(10_000_000_000)
    world.trade(account, -100)
    world.trade(account, -50)
    close(account)
    assert asks(world) == [("new", CORN, 100), ("new", CORN, 50)]


def test_there_is_nothing_to_close_without_a_position(world):
    assert refusal_of(close, world.customer()).code == "no_position"


def test_flattening_leaves_a_shut_markets_position_its_orders(world):
    account = world.customer(1_000_000_000)
    world.trade(account, 1)
    world.trade(account, 1, "3900", "MPOU25")
    world.working(account, -1, "3950", "MPOU25")
    world.price("550", "ZWAZ25")
    world.working(account, 1, "540", "ZWAZ25")
    world.at("2025-05-20T12:00+07:00")
    for _ in range(2):
        orders = flatten(account_id=account.id, client_order_id="f", by=account.customer.user)
    assert [(order.contract, order.status) for order in orders] == [("MPOU25", "denied"), (CORN, "pending")]
    assert asks(world) == [("cancel", "ZWAZ25", 1), ("new", CORN, 1)]


def test_cancelling_all_of_one_contract_or_of_every_one(world):
    account = world.customer(1_000_000_000)
    world.price("550", "ZWAZ25")
    world.working(account, 1, "540", "ZWAZ25")
    world.working(account, 1, "440")
    cancel_all(account_id=account.id, by=world.staff, contract=CORN)
    assert asks(world) == [("cancel", CORN, 1)]
    cancel_all(account_id=account.id, by=world.staff)
    assert asks(world) == [("cancel", "ZWAZ25", 1)]
