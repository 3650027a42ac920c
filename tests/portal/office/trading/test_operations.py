from decimal import Decimal

from django.urls import reverse

from tests.support.world import CORN
from trading.orders.breaks import open_break
from trading.orders.models import Break
from trading.risk import ladder
from trading.settlement.day_close import close_due_days
from trading.settlement.models import Statement


def test_the_first_page_says_when_the_exchange_link_is_down(world, office):
    assert "The exchange link is up" in office.get("/office/").text
    assert "Nothing is waiting for you" in office.get("/office/").text
    world.link(up=False)
    assert "The exchange link is down" in office.get("/office/").text


def test_the_first_page_shows_a_margin_call_until_it_is_met(world, office):
    account = world.customer(cash=60_000_000)
    world.trade(account, 1)

    def open_calls(price):
        world.price(price)
        ladder.assess(account_id=account.id)
        tables = {str(table.title): table for table, _ in office.get("/office/").context["queues"]}
        return [call.account for call in tables["Open margin calls"].rows]

    assert open_calls("410") == [account]
    assert open_calls("450") == []


def test_a_break_is_resolved_once_with_a_note(world, office):
    open_break(Break.Kind.UNREADABLE, "35=8")
    url = reverse("admin:resolve", args=[Break.objects.get().id])
    assert url in office.get("/office/").text

    office.post(url, {"resolution": "A test message."})
    late = office.post(url, {"resolution": "Another view."}, follow=True)

    assert Break.objects.values_list("resolution", "resolved_by").get() == ("A test message.", world.staff.id)
    assert "your note was not kept" in late.text
    assert url not in office.get("/office/").text


def test_a_waiting_day_close_goes_on_with_the_prices_that_staff_enter(world, office, approve):
    world.trade(world.customer(), 1)
    world.at("2025-05-21T10:00+07:00")
    url = reverse("admin:settlements", args=[close_due_days().id])
    assert url in office.get("/office/").text
    assert "Enter at least one price" in office.post(url, {CORN: ""}).text

    office.post(url, {CORN: "452,25"})
    assert close_due_days().missing_prices == [CORN]
    approve()

    assert close_due_days() is None
    assert Decimal(Statement.objects.get().positions[0]["settlement_price"]) == Decimal("452.25")
    assert "no longer waits" in office.post(url, {CORN: "1"}).text
