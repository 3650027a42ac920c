"""Confirming the shipped margins and fees, the first page's warnings, and its checklist."""

from datetime import date

import pytest
from django.urls import reverse

from accounts.controls.models import Proposal
from accounts.core import clock
from portal.office.rulebook import warnings
from tests.support.world import refusal_of
from trading.markets import selectors
from trading.markets.models import ConfirmationWaiver

URL = "/office/products/confirm/"


@pytest.fixture
def production(world, settings, monkeypatch):
    """Production's rules, at the test's time. Call it to switch."""

    def switch():
        now = clock.now()
        monkeypatch.setattr(clock, "now", lambda: now)
        settings.SANDBOX = False
        selectors.forget()

    return switch


def confirm(office, *codes, **figures):
    return office.post(URL, {"reference": "Notice 1", **dict.fromkeys(codes, "on"), **figures})


def notes(office):
    return {note.text: note for note in office.get("/office/").context["margin_warnings"]}


def about(office, words):
    return next((note for text, note in notes(office).items() if words in text), None)


def test_production_only_closes_until_both_figures_are_confirmed(world, production):
    account = world.customer(10**9)
    world.trade(account, 2)
    production()
    assert refusal_of(world.place, account, 1).code == "close_only"
    assert world.place(account, -1).status == "pending"
    world.decide("margins", {"product": "ZCE", "amount": 1155})
    world.decide("fees", {"product": "ZCE", "total": 1}, on="2025-05-21")
    assert refusal_of(world.place, account, 1).code == "close_only"
    world.decide("fees", {"product": "ZCE", "total": 350_000})
    assert world.place(account, 1, "449").status == "pending"


def test_an_upgraded_installation_trades_with_a_warning(world, rf, production):
    account = world.customer()
    ConfirmationWaiver.objects.create(product="ZCE")
    production()
    assert world.place(account, 1).status == "pending"
    request = rf.get("/office/")
    request.user = world.staff
    blocked, trading = warnings.of(request)
    assert (blocked.codes[:4], "No position" in blocked.text) == ("XC, ", True)
    assert (trading.codes, "Trading on" in trading.text) == ("ZCE", True)


def test_every_product_is_confirmed_in_one_step_and_some_corrected(world, office, approve):
    form = office.get(URL).context["form"]
    given = {each.name: each.value() for each in form if each.value() not in (None, False)}
    given |= {"reference": "Notice 1", "ZCE_amount": "1200", "ZSE_exchange": "30.000"}
    office.post(URL, given | {"checked": office.post(URL, given).context["marks"]})
    assert about(office, "shipped").products == len(selectors.rulebook().products)
    approve()
    rules, day = selectors.rulebook(), date(2025, 5, 20)
    assert rules.initial_margin(rules.products["ZCE"], day) == 1200
    assert rules.fee(rules.products["ZSE"], day).exchange == 30_000
    assert notes(office) == {}


def test_no_change_is_lost_or_undone(world, office, approve):
    assert "Tick at least one" in confirm(office).text
    assert "the change would be lost" in confirm(office, "ZSE", ZCE_amount="1200").text
    confirm(office, "ZCE")
    world.decide("margins", {"product": "ZCE", "amount": 1250})
    assert "has changed since" in approve().text
    assert Proposal.objects.get().status == "waiting"


def test_the_first_page_warns_of_a_low_margin_and_an_old_one(world, office, approve):
    world.price("462")  # 1,155 USD is just 5% of it.
    assert about(office, "under 5%") is None
    world.price("462.25")
    assert about(office, "under 5%").codes == "ZCE"
    assert confirm(office, "ZCE").context["marks"]
    world.price("450")
    world.at("2025-08-18T10:00+07:00")
    assert "ZCE" not in about(office, "90 days").codes
    world.at("2025-08-19T10:00+07:00")
    assert about(office, "90 days").codes.startswith("ZCE, XC")
    confirm(office, "ZCE")
    approve()
    assert about(office, "90 days").codes.startswith("XC")


def left(client):
    checklist = client.get(reverse("admin:index")).context["checklist"]
    return {str(step.text) for step in checklist.left} if checklist else set()


def test_the_checklist_follows_the_installations_state(world, office, in_role):
    for text, act in [
        ("Have a second administrator", lambda: in_role("administrator")),
        (
            "Enter MXV's exchange rates",
            lambda: world.decide("rates", {"currency": "USD", "conversion": 26_400}),
        ),
        ("Open the first account", lambda: world.customer(0)),
        ("Credit the first deposit", world.customer),
    ]:
        before = left(office)
        act()
        assert before - left(office) == {text}
    assert "Before you go live" in office.get("/office/").text
    world.trade(world.customer(), 1)
    assert "Before you go live" not in office.get("/office/").text
    assert "Confirm margins and fees" in left(office)


def test_each_role_sees_only_its_own_steps_and_warnings(sign_in, in_role):
    risk, cashier, dealer = (sign_in(in_role(role)) for role in ("risk", "cashier", "dealer"))
    assert left(risk) == {"Confirm margins and fees", "Enter MXV's exchange rates", "Receive a trial alarm"}
    assert (left(cashier), left(dealer), left(sign_in(in_role("broker", "001")))) == (
        {"Credit the first deposit"},
        set(),
        set(),
    )
    assert (bool(notes(risk)), notes(cashier), notes(dealer)) == (True, {}, {})
