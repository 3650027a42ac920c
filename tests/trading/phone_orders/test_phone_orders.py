import pytest
from django.db import DatabaseError, transaction
from django.utils import translation

from accounts.users.models import User
from tests.support.world import CORN, race, terms
from trading.orders.models import Order
from trading.phone_orders import services
from trading.phone_orders.models import PhoneOrder

INSTRUCTION = {"instruction": {"channel": "phone", "reference": "Recording 17"}}
ORDER = {"contract": CORN, "side": "buy", "type": "limit", "quantity": 1, "limit_price": "440"}


@pytest.fixture
def account(world):
    return world.customer(10**9)


@pytest.fixture
def enter(world, account):
    def enter(key, **more):
        body = ORDER | {"client_order_id": key} | more
        route = "phone-orders" if "instruction" in more else "orders"
        return world.api(world.staff).post(f"office/accounts/{account.number}/{route}", body)

    return enter


def test_an_order_an_amendment_and_a_cancellation_are_each_recorded_once(world, account, enter):
    dealer, order = world.api(world.staff), Order.objects.get(id=enter("a", **INSTRUCTION).json()["id"])
    world.send()
    world.report(order)
    amend, cancel = (f"office/orders/{order.id}/{act}" for act in ("amend", "cancel"))
    for _ in range(2):
        enter("a", **INSTRUCTION)
        assert dealer.post(amend, INSTRUCTION | {"key": "b", "limit_price": "441"}).status_code == 202
        assert dealer.post(cancel, INSTRUCTION | {"key": "c"}).status_code == 202

    listed = world.api(account.customer.user).get("phone-orders").json()["results"]
    assert [(each["act"], each["summary"]) for each in listed] == [
        ("cancel", "Buy ZCEZ25"),
        ("amend", "Buy ZCEZ25 · Limit price 441"),
        ("order", "Buy 1 lot(s) ZCEZ25 · Limit · Limit price 440 · DAY"),
    ]
    assert len(world.notices(account, "phone_order")) == 3
    assert (
        dealer.post(amend, INSTRUCTION | {"key": "b", "quantity": 2}).json()["code"] == "idempotency_conflict"
    )
    assert dealer.post(amend, INSTRUCTION | {"key": "d", "quantity": 2}).json()["code"] == "order_not_open"
    assert dealer.post(amend, INSTRUCTION | {"key": "e"}).status_code == 400
    assert [each.reference for each in PhoneOrder.objects.all()] == ["Recording 17"] * 3
    with pytest.raises(DatabaseError), transaction.atomic():
        PhoneOrder.objects.update(words="Something else")


def test_a_program_that_names_no_instruction_still_trades_and_a_denial_is_told_with_its_reason(
    world, account, enter
):
    assert (enter("a").status_code, enter("b", limit_price="440.1").json()["code"]) == (201, "off_tick")
    assert [(each.channel, each.order.status) for each in PhoneOrder.objects.order_by("id")] == [
        ("", "pending"),
        ("", "denied"),
    ]
    with translation.override("en"):
        assert Order.objects.latest("id").reason in world.notices(account, "phone_order")[1].text


def test_the_customer_confirms_several_together_or_disputes_one_and_another_person_answers(
    world, account, enter
):
    for key in "abc":
        enter(key)
    api, stranger = world.api(account.customer.user), world.api(world.customer().customer.user)
    a, b, c = PhoneOrder.objects.order_by("id").values_list("id", flat=True)
    dispute, objection = f"phone-orders/{c}/dispute", {"objection": "I said sell"}

    assert stranger.post("phone-orders/confirm", {"ids": [a]}).status_code == 404
    assert stranger.post(dispute, objection).status_code == 404
    assert [api.post(dispute, objection).json()["status"] for _ in range(2)] == ["disputed"] * 2
    assert api.post("phone-orders/confirm", {"ids": [a, c]}).json()["code"] == "already_reviewed"
    assert api.get("awaiting-confirmation").json()["phone_orders"] == 2
    assert [api.post("phone-orders/confirm", {"ids": [a, b]}).status_code for _ in range(2)] == [200, 200]
    assert api.post(f"phone-orders/{a}/dispute", objection).json()["code"] == "already_reviewed"
    assert api.get("phone-orders", {"status": "unconfirmed"}).json()["results"] == []

    resolve, answer = f"office/phone-orders/{c}/resolve", {"answer": "The recording says buy."}
    assert world.api(world.staff).post(resolve, answer).json()["code"] == "own_phone_order"
    other = world.api(User.objects.create(username="risk", is_staff=True, is_superuser=True))
    assert other.post(resolve, answer).json()["status"] == "resolved"
    assert other.post(resolve, answer).json()["code"] == "not_disputed"
    assert "The recording says buy." in world.notices(account, "phone_order")[-1].text


def test_two_clicks_at_once_make_one_order_and_one_record(committed):
    world, account = committed, committed.customer()

    def send():
        source = services.Source(by=world.staff)
        return services.place_order(account_id=account.id, client_order_id="a", terms=terms(1), source=source)

    assert race(send, send) == [Order.objects.get()] * 2
    assert PhoneOrder.objects.count() == 1
