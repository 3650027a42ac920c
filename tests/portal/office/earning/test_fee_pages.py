import pytest
from django.urls import reverse

from accounts.controls.models import Proposal
from portal.office.ui.cells import page_of
from tests.support.earning import market_data, plan
from tests.support.office import shown
from trading.fees.models import FeePlan, MonthlyCharge, PlanMembership, Subscription

RATE = {"product": "ZCE", "fee": "250.000", "since": "2025-05-20", "reason": "Volume"}


def send(client, name, given, *args):
    return client.post(reverse(f"admin:{name}", args=args), given, follow=True)


def fee_paid(world, account):
    return world.trade(account, 1).fills.get().fee


def test_a_plan_for_a_group_waits_for_a_second_person(world, office, approve):
    first, second = world.customer(10**9), world.customer(10**9)
    numbers = f"{first.number.lower()},\n{second.number}"

    send(office, "add_plan", RATE | {"name": "<b>Gold", "account_ids": numbers})

    own = reverse("admin:approve_proposal", args=[Proposal.objects.get().id])
    row = shown(office.get(own))["ZCE"]
    assert (row.proposed, row.current) == (250_000, 350_000)
    assert "another member of staff must approve" in office.post(own).text
    assert fee_paid(world, first) == 350_000
    approve()
    assert (fee_paid(world, first), fee_paid(world, second)) == (250_000, 250_000)

    gold = FeePlan.objects.get()
    send(office, "set_rate", RATE | {"fee": "", "discount_percent": "12,5"}, gold.id)
    approve()
    send(office, "put_on_plan", {"account_ids": second.number, "since": "2025-05-20", "reason": "Asked"})
    approve()

    assert (fee_paid(world, first), fee_paid(world, second)) == (306_250, 350_000)
    for row in (gold, first, PlanMembership.objects.get()):
        assert "&lt;b&gt;Gold" in office.get(page_of(row)).text


def test_a_plan_that_is_approved_late_starts_on_the_day_of_its_approval(world, office, approve):
    send(office, "add_plan", RATE | {"name": "Gold", "account_ids": world.customer().number})
    world.close_day()
    approve()
    assert str(PlanMembership.objects.get().first_day) == "2025-05-21"


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"discount_percent": "5"}, "either a fee or a discount"),
        ({"fee": ""}, "either a fee or a discount"),
        ({"fee": "", "discount_percent": "101"}, "from 0 to 100"),
        ({"fee": "2.000.000.000"}, "too large"),
        ({"since": "2025-05-19"}, "cannot start before"),
        ({"account_ids": "999C7777777"}, "No account has the number 999C7777777"),
        ({"account_ids": " ".join(map(str, range(1001)))}, "at most 1000 accounts"),
        ({"name": "Taken"}, "in use already"),
        ({"fee": "99.999"}, "Less than is owed to MXV"),
    ],
)
def test_a_wrong_plan_is_refused_or_questioned(world, office, changes, told):
    world.decide("fees", {"product": "ZCE", "total": 150_000, "exchange": 100_000})
    plan("Taken", fee=1)
    assert told in send(office, "add_plan", RATE | {"name": "Gold", "fee": "140000"} | changes).text
    assert not Proposal.objects.exists()


def test_a_charge_is_added_subscribed_to_repriced_and_ended(world, office, approve):
    account = world.customer()
    who = {"account_ids": account.number, "reason": "Asked"}
    send(office, "add_charge", {"name": "CQG login", "amount": "800.000", "owed": "800.000"})
    approve()
    charge = MonthlyCharge.objects.get()

    send(office, "subscribe", who | {"since": "2025-05-20"}, charge.id)
    assert world.figures(account).balance == 100_000_000
    approve()
    send(office, "set_charge_price", {"month": "2025-06-01", "amount": "900000", "owed": "800000"}, charge.id)
    approve()
    send(office, "unsubscribe", who, charge.id)
    approve()

    assert (world.figures(account).balance, str(Subscription.objects.get().last_day)) == (
        99_200_000,
        "2025-05-20",
    )
    assert "900,000" in office.get(page_of(charge)).text


def test_ending_a_subscription_that_is_not_there_is_refused(world, office):
    given = {"account_ids": world.customer().number, "reason": "Asked"}
    assert "does not pay for CME prices" in send(office, "unsubscribe", given, market_data().id).text
