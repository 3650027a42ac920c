from decimal import Decimal

import pytest
from django.urls import reverse

from accounts.controls.models import AuditEvent
from accounts.notices.models import Notice
from portal.office.ui.cells import page_of
from tests.support.office import by_phone
from tests.support.world import CORN
from trading.orders.models import Order
from trading.phone_orders.models import PhoneOrder

TERMS = {"contract": CORN.lower(), "side": "buy", "type": "limit", "quantity": 1, "limit_price": "449,5"}


@pytest.fixture
def url(world):
    world.price("450", bid=Decimal("449.75"), bid_size=7, ask=Decimal("450.25"), ask_size=9)
    return reverse("admin:place_order", args=[world.customer().id])


def ticket(**changes):
    return by_phone(**TERMS | {"time_in_force": "day"} | changes)


def agreed(office, url, given):
    return given | {"confirmed": office.post(url, given).context["question"]["digest"]}


def test_the_ticket_asks_first_and_shows_the_quote_and_the_margin(office, url):
    page = office.post(url, ticket()).text
    for shown in (
        "Buy 1 lot(s) ZCEZ25 · Limit · Limit price 449.5",
        "449.75 × 7",
        "36,174,600 ₫",
        "350,000 ₫",
    ):
        assert shown in page
    assert (Order.objects.count(), AuditEvent.objects.filter(subject="act").count()) == (0, 0)


def test_the_quote_and_the_margin_follow_what_is_typed(office, url):
    def shown(given):
        return office.get(f"{url}outlook/", given).text

    assert "450.25 × 9" in shown({"contract": CORN})
    assert "72,349,200 ₫" in shown(ticket(quantity=2))
    assert "108,523,800 ₫" in shown(ticket(quantity=3))
    assert "o-note bad" in shown({"contract": "NOSUCH"})


def test_an_order_sent_twice_is_one_order_under_the_dealers_name(world, office, url):
    given = ticket(words="Mua 1 lô")
    sent = agreed(office, url, given)
    assert [office.post(url, sent).status_code for _ in range(2)] == [302, 302]

    order, kept = Order.objects.get(), PhoneOrder.objects.get()
    assert (order.origin, order.placed_by, order.limit_price) == ("staff", world.staff, Decimal("449.5"))
    assert (kept.order, kept.channel, kept.words) == (order, "phone", "Mua 1 lô")
    assert page_of(kept) in office.get(page_of(order)).text
    assert f"already sent, as order {order.id}" in office.post(url, given | {"quantity": 2}).text


def test_a_yes_passes_only_the_order_that_was_read_back(office, url):
    page = office.post(url, agreed(office, url, ticket()) | {"quantity": 2})
    assert ("Buy 2 lot" in page.context["question"]["order"], Order.objects.count()) == (True, 0)


def test_an_order_refused_as_it_is_sent_is_kept_and_can_be_mended(world, office, url):
    sent = agreed(office, url, ticket(quantity=2))
    world.decide("margins", {"product": "ZCE", "amount": "2000"})
    form = office.post(url, sent).context["form"]
    assert "125,280,000 ₫" in form.non_field_errors()[0]

    office.post(url, agreed(office, url, ticket(key=form["key"].value())))
    assert [each.order.status for each in PhoneOrder.objects.order_by("id")] == ["denied", "pending"]


def test_an_order_refused_at_the_review_can_be_kept_and_the_customer_is_told(world, office, url):
    page = office.post(url, ticket(quantity=9))
    assert ("to record the refusal" in page.text, PhoneOrder.objects.count()) == (True, 0)

    again = ticket(quantity=9, key=page.context["form"]["key"].value())
    page = office.post(url, again | {"confirmed": page.context["view"].refused_digest})
    kept = PhoneOrder.objects.get()
    assert (kept.order.status, "to record the refusal" in page.text) == ("denied", False)
    assert "325,571,400" in Notice.objects.filter(account=kept.account).latest("id").text


def test_a_price_that_does_not_belong_and_a_missing_instruction_are_named(office, url):
    assert set(office.post(url, ticket(type="stop")).context["form"].errors) == {"limit_price", "stop_price"}
    assert set(office.post(url, ticket(reference="")).context["form"].errors) == {"reference"}
