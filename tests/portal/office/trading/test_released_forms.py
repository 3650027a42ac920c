"""Forms that have gained fields still take what a program written against the release sends."""

from django.urls import reverse

from accounts.controls import brokers
from accounts.controls.models import Broker
from portal.office.ui.cells import list_of
from tests.support.office import by_phone
from tests.support.world import CORN
from trading.orders.models import Order
from trading.phone_orders.models import PhoneOrder

TERMS = {"contract": CORN, "side": "buy", "type": "limit", "quantity": 1, "limit_price": "449"}


def test_an_order_without_an_instruction_is_sent_at_once_and_only_once(world, office):
    world.price("450")
    url, given = reverse("admin:place_order", args=[world.customer().id]), TERMS | {"time_in_force": "day"}

    assert set(office.post(url, given).context["form"].errors) == {"key"}
    assert [office.post(url, given | {"key": "one"}).status_code for _ in range(2)] == [302, 302]

    kept = PhoneOrder.objects.get()
    assert (kept.order, kept.channel, kept.status) == (Order.objects.get(), "", "unconfirmed")


def test_the_other_acts_need_no_instruction_and_are_still_put_to_the_customer(world, office):
    account = world.customer()
    world.trade(account, 1)
    order = world.working(account, 1, "440")
    cancel = reverse("admin:cancel", args=[order.id])
    assert set(office.post(cancel, by_phone(reference="")).context["form"].errors) == {"reference"}

    office.post(reverse("admin:amend", args=[order.id]), {"quantity": 1, "limit_price": "441"})
    world.send()
    office.post(cancel)
    office.post(reverse("admin:flatten", args=[account.id]), {"key": "one"})

    assert [each.act for each in PhoneOrder.objects.order_by("id")] == ["amend", "cancel", "flatten"]


def test_a_delivery_is_registered_without_an_instruction(world, office):
    account = world.customer(cash=500_000_000)
    world.trade(account, 1)
    office.post(reverse("admin:register_delivery", args=[account.id]), {"contract": CORN, "quantity": 1})
    assert account.position_set.get().delivery_lots == 1


def test_a_brokerage_member_is_added_without_a_contract_and_staff_are_warned(office):
    given = {"code": "001", "name": "Môi Giới Mẫu", "agent_set-TOTAL_FORMS": 0, "agent_set-INITIAL_FORMS": 0}
    assert office.post(f"{list_of(Broker)}add/", given | {"contract_number": ""}).status_code == 200
    assert office.post(f"{list_of(Broker)}add/", given).status_code == 302
    assert brokers.needing_a_contract().get().code == "001"
