import pytest
from django.urls import reverse

from accounts.controls.models import AuditEvent
from tests.support.exchange.vendor import Linked, Pushed, held, quote_of, wait
from tests.support.world import CORN
from trading.markets import prices
from trading.markets.models import HeldPrice, SettlementPrice


@pytest.fixture
def link(world):
    """A feed whose corn has fallen out of the band."""
    link = Linked()
    link.send(CORN, last="400")
    return link


def decide(world, what, user=None, **given):
    path = f"office/held-prices/{HeldPrice.objects.latest('id').id}/{what}"
    return world.api(user or world.staff).post(path, given)


def test_the_first_page_offers_it_and_one_click_accepts_it_on_the_record(world, link, in_role, sign_in):
    risk, url = in_role("risk"), reverse("admin:accept_price", args=[HeldPrice.objects.get().id])
    office, dealer = sign_in(risk), sign_in(in_role("dealer"))
    assert url in office.get("/office/").text
    assert "Outside the band" in dealer.get("/office/").text
    assert dealer.post(url, {"price": "400"}).status_code == 403

    office.post(url, office.get(url).context["form"].initial)

    assert (quote_of(CORN).mark, prices.is_fresh(quote_of(CORN))) == (400, True)
    assert (HeldPrice.objects.get().status, HeldPrice.objects.get().decided_by) == ("accepted", risk)
    assert AuditEvent.objects.filter(by=risk, name="Accept a held price", verb="done").exists()
    wait(60)
    link.send(CORN, last="399")
    assert (quote_of(CORN).mark, held()) == (399, [])


def test_a_click_on_an_old_page_does_not_accept_another_price(world, link, office):
    url = reverse("admin:accept_price", args=[HeldPrice.objects.get().id])
    link.send(CORN, last="4")
    page = office.post(url, {"price": "400"})
    assert "is now 4" in page.text
    assert (quote_of(CORN).mark, page.context["form"]["price"].value()) == (450, "4")


def test_the_api_lists_and_accepts_it_once(world, link):
    (row,) = world.api(world.staff).get("office/held-prices", {"status": "held"}).json()["results"]
    assert [row[name] for name in ("contract", "kind", "reason", "price", "price_in_use")] == [
        *(CORN, "market", "band", "400", "450")
    ]
    assert decide(world, "dismiss").json()["code"] == "cannot_be_dismissed"
    assert decide(world, "accept", price="40").json()["code"] == "held_price_changed"
    assert decide(world, "accept", price="400").json()["status"] == "accepted"
    assert decide(world, "accept", price="400").json()["code"] == "no_longer_held"
    assert AuditEvent.objects.filter(name__endswith="/accept", verb="done").count() == 1


def test_an_accepted_settlement_price_is_recorded_and_an_accepted_band_applies(world):
    Pushed().send(CORN, settlement="400", settled_on="2025-05-20")
    decide(world, "accept", price="400")
    Pushed().send(CORN, band_low="100", band_high="200")
    decide(world, "accept", price="100")
    assert (SettlementPrice.objects.get().price, quote_of(CORN).band_high, held()) == (400, 200, [])


def test_one_person_can_dismiss_a_revision_but_not_accept_it(world, office):
    world.close_day(**{CORN: "450"})
    link = Linked()
    link.send(CORN, settlement="448", settled_on="2025-05-20")
    assert decide(world, "accept", price="448").json()["code"] == "cannot_be_accepted"
    office.post(reverse("admin:dismiss_price", args=[HeldPrice.objects.get().id]))
    Linked().send(CORN, settlement="448", settled_on="2025-05-20")
    assert (SettlementPrice.objects.get().price, held()) == (450, [])


def test_the_metric_counts_it(world, link, client, settings):
    settings.METRICS_TOKEN = "metrics"
    assert (
        "portal_held_prices 1.0" in client.get("/metrics", headers={"Authorization": "Bearer metrics"}).text
    )
