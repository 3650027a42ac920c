from datetime import date
from importlib import import_module

import pytest
from django.apps import apps
from django.urls import reverse

from accounts.controls import waits
from accounts.controls.models import Proposal
from accounts.customers import details
from accounts.customers.models import Customer, DetailChange
from accounts.notices.models import Delivery
from accounts.onboarding import review
from accounts.users.models import User
from portal.office.ui.cells import page_of
from tests.support import applicants
from trading.outreach.selectors import undeliverable_addresses


@pytest.fixture
def account(world):
    return world.customer(language="en")


def propose(world, account, **given):
    return world.api(world.staff).post(f"office/accounts/{account}/details", {"reason": "A form"} | given)


def profile(world, account):
    return world.api(account.customer.user).get("profile").json()


def test_any_detail_changes_once_a_second_person_approves_and_the_history_keeps_it(world, account, approve):
    before = profile(world, account)
    new = {"name": "Lê Thị Mẫu", "id_kind": "passport", "id_number": "C1234567", "address": "1 Đường Mẫu"}
    answer = propose(world, account, **new | {"id_number": "c 123-4567"}, email=before["email"], bank="x")
    assert (answer.status_code, answer.json()["ignored_fields"]) == (202, ["bank"])
    assert profile(world, account) == before

    approve()

    assert profile(world, account) == before | new
    history = world.api(world.staff).get(f"office/accounts/{account}/details").json()["results"]
    assert {(row["field"], row["before"], row["after"]) for row in history} == {
        (name, before[name], value) for name, value in new.items()
    }
    assert {(row["by"], row["approved_by"], row["reason"]) for row in history} == {
        ("staff", "approver", "A form")
    }
    assert "full name, identity document" in world.notices(account, "details_changed")[0].text
    assert waits.until(account.id) is None


@pytest.mark.parametrize(
    ("given", "code"),
    [
        ({}, "nothing_changed"),
        ({"language": "en"}, "nothing_changed"),
        ({"id_number": "12"}, "invalid_identity"),
        ({"kind": "organization"}, "wrong_document"),
        ({"date_of_birth": "2020-01-01"}, "under_age"),
        ({"date_of_birth": None}, "under_age"),
        ({"email": "nobody"}, "invalid_request"),
        ({"name": " "}, "invalid_request"),
    ],
)
def test_details_that_could_not_open_an_account_are_refused(world, account, given, code):
    assert (propose(world, account, **given).json()["code"], Proposal.objects.count()) == (code, 0)


def test_an_identity_number_taken_before_the_approval_is_refused_then(world, account, approve):
    propose(world, account, id_number="999000000777")
    other = world.customer(id_number="999000000777")
    assert f"already has account {other}" in approve().text
    assert (Proposal.objects.get().status, DetailChange.objects.count()) == ("waiting", 0)


def test_a_form_left_open_does_not_undo_a_change_made_meanwhile(account, office, approve):
    shown = {name: value or "" for name, value in details.of(account.customer).items()}
    form = shown | {f"initial-{name}": value for name, value in shown.items()}
    User.objects.filter(customer__account=account).update(email="newer@example.invalid")

    url = reverse("admin:change_details", args=[account.id])
    office.post(url, form | {"date_of_birth": "1971-02-03", "reason": "The card"})
    approve()

    customer = Customer.objects.get(account=account)
    assert (customer.date_of_birth, customer.user.email) == (date(1971, 2, 3), "newer@example.invalid")
    assert "01 Jan 1970" in office.get(page_of(account)).text


def test_an_applicants_address_reaches_the_account_and_older_ones_get_theirs_by_migration(world):
    applicants.submit()
    review.approve(application_id=apps.get_model("onboarding.Application").objects.get().id, by=world.staff)
    assert Customer.objects.get().address == applicants.DETAILS["address"]
    Customer.objects.update(address="")
    import_module("accounts.customers.migrations.0005_addresses_of_applicants").copy_addresses(apps, None)
    assert Customer.objects.get().address == applicants.DETAILS["address"]


def test_an_undeliverable_address_is_on_the_first_page_until_it_is_changed(world, account, office, approve):
    world.deposit(account, 1000)
    Delivery.objects.update(undeliverable=True, attempts=1, error="550 No such user")
    world.customer()

    def queues():
        return {str(table.title): table for table in office.get("/office/").context["panels"]}

    waiting = queues()
    assert (waiting["Undeliverable addresses"].count, waiting["Undelivered notices"].count) == (1, 1)
    for title in ("Undeliverable addresses", "Undelivered notices"):
        assert office.get(waiting[title].more).context["cl"].result_count == 1
    assert f"cannot be delivered to {account.customer.user.email}" in office.get(page_of(account)).text

    propose(world, account, email="right@example.invalid")
    approve()
    assert "Undeliverable addresses" not in queues()


def test_an_address_that_has_taken_mail_since_is_no_longer_undeliverable(world, account):
    Delivery.objects.update(undeliverable=True)
    world.deposit(account, 1000)
    assert undeliverable_addresses().count() == 1
    Delivery.objects.filter(undeliverable=False).update(sent_at=account.opened_at)
    assert undeliverable_addresses().count() == 0


def test_a_note_is_text_on_the_page_and_hidden_from_a_brokerage_member(world, in_role, sign_in):
    broker, dealer = in_role("broker", "001"), sign_in(in_role("dealer"))
    account = world.customer()
    type(account).objects.update(opened_by=broker)

    page = dealer.post(reverse("admin:add_note", args=[account.id]), {"text": "<i>Evenings</i>"}, follow=True)

    assert "&lt;i&gt;Evenings&lt;/i&gt;" in page.text
    seen_by_broker = sign_in(broker).get(page_of(account))
    assert (seen_by_broker.status_code, "Evenings" in seen_by_broker.text) == (200, False)


def test_the_page_links_to_each_list_that_has_rows_of_the_account_and_of_no_other(
    world, office, in_role, sign_in
):
    applicants.submit()
    account = review.approve(
        application_id=apps.get_model("onboarding.Application").objects.get().id, by=world.staff
    )
    world.deposit(account, 100_000_000)
    world.trade(account, 1)
    world.trade(world.customer(), 1)

    def links(client):
        return {str(link.text): link.url for link in client.get(page_of(account)).context["lists"]}

    found = links(office)
    assert {"Applications", "Deposits", "Fills", "Orders", "Positions", "Deliveries"} <= found.keys()
    assert "Withdrawals" not in found
    for title in ("Applications", "Deposits", "Fills", "Orders", "Positions"):
        assert office.get(found[title]).context["cl"].result_count == 1, title
    assert "Orders" not in links(sign_in(in_role("cashier")))
