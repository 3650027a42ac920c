"""Position limits counted net, and by kind of customer."""

from datetime import date

from tests.support.world import refusal_of
from trading.orders.entry.limits import set_limit

MARCH, RICH = "ZCEH26", 10**10


def limit(world, **fields):
    usual = {"scope": "account", "product": "ZCE", "effective_from": date(2025, 5, 20), "reason": "Test"}
    return set_limit(**usual | fields, approved_by=world.staff)


def test_months_offset_each_other_only_by_choice(world):
    world.decide("policy", {"position_limit_lots": 5})
    account = world.customer(RICH)
    world.trade(account, 5)
    world.price("460", MARCH)
    assert refusal_of(world.place, account, -1, contract=MARCH).code == "position_limit"
    world.decide("policy", {"limits_are_net": True})
    world.working(account, -10, "465", contract=MARCH)
    # A working order may never fill, so it makes no room on the other side.
    assert refusal_of(world.place, account, 1).code == "position_limit"
    assert refusal_of(world.place, account, -1, contract=MARCH).code == "position_limit"


def test_closing_one_leg_goes_though_the_net_position_grows(world):
    world.decide("policy", {"position_limit_lots": 5, "limits_are_net": True})
    account = world.customer(RICH)
    for lots, contract in ((5, "ZCEZ25"), (-5, MARCH), (5, "ZCEZ25"), (5, MARCH)):
        world.trade(account, lots, contract=contract)
    assert world.positions(account) == {"ZCEZ25": 10}


def test_products_never_offset_each_other_and_the_members_limit_stays_gross(world):
    world.decide("policy", {"limits_are_net": True})
    limit(world, product="", lots=4)
    limit(world, scope="member", lots=4)
    account = world.customer(RICH)
    world.trade(account, 3)
    world.price("540", "ZWAZ25")
    world.price("460", MARCH)
    assert refusal_of(world.place, account, -2, contract="ZWAZ25").code == "overall_position_limit"
    assert refusal_of(world.place, account, -2, contract=MARCH).code == "member_position_limit"
    assert world.place(account, -1, contract=MARCH).status == "pending"


def test_each_kind_of_customer_has_its_own_limit(world):
    person, firm = world.customer(RICH), world.customer(RICH, "organization")

    def most(account):
        return refusal_of(world.place, account, 50).numbers["limit"]

    world.decide("policy", {"position_limit_lots": 5})
    assert (most(person), most(firm)) == (5, 5)
    world.decide("policy", {"organization_limit_lots": 20})
    assert (most(person), most(firm)) == (5, 20)
    limit(world, customer_kind="individual", lots=3)
    limit(world, lots=9)
    assert (most(person), most(firm)) == (3, 9)
    limit(world, account=person, lots=7)
    assert most(person) == 7
    assert (
        refusal_of(limit, world, account=person, customer_kind="individual", lots=1).code == "invalid_limit"
    )
