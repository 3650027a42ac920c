from datetime import date

import pytest
from django.test import Client

from accounts.agreements.models import Acceptance
from accounts.controls import proposals
from accounts.customers.models import Customer
from accounts.notices.models import Delivery
from accounts.onboarding import review
from accounts.onboarding.models import Application, Document
from accounts.preferences.models import Preference
from accounts.preferences.services import set_preference
from accounts.users.models import User
from tests.support import applicants
from tests.support.agreements import publish
from tests.support.world import CORN, refusal_of
from trading.alerts import watchlist
from trading.privacy import erasure, services
from trading.treasury import account_closing


@pytest.fixture
def erase(world):
    second = User.objects.create(username="second", is_staff=True)

    def erase(meanwhile=lambda: None, **who):
        asked = services.receive(kind="erasure", by=world.staff, **who)
        proposal = erasure.propose(request_id=asked.id, answer="Done.", by=world.staff)
        meanwhile()
        proposals.approve(proposal_id=proposal.id, by=second)

    return erase


@pytest.mark.parametrize(
    ("kind", "received", "acknowledge_by", "due"),
    [
        ("access", "2025-05-16", "2025-05-20", "2025-05-26"),  # A Friday.
        ("correction", "2025-05-17", "2025-05-20", "2025-05-27"),
        ("withdrawal", "2025-04-29", "2025-05-06", "2025-05-14"),  # Holidays from 30 April to 4 May.
        ("erasure", "2025-05-20", "2025-05-22", "2025-06-09"),
    ],
)
def test_acknowledging_is_due_in_working_days_and_carrying_out_in_days(
    world, kind, received, acknowledge_by, due
):
    asked = services.receive(
        kind=kind, contact="Mai", received_on=date.fromisoformat(received), by=world.staff
    )
    assert (str(asked.next_deadline), str(services.acknowledge(request_id=asked.id).next_deadline)) == (
        acknowledge_by,
        due,
    )


def test_a_customer_asks_once_and_is_told_of_each_step(world):
    account = world.customer()
    api, office = world.api(account.customer.user), world.api(world.staff)
    [asked] = {api.post("data-requests", {"kind": "access"}).json()["id"] for _ in range(2)}
    assert api.post("data-requests", {"kind": "access", "text": "More"}).json()["code"] == "already_asked"

    office.post(f"office/data-requests/{asked}/acknowledge")
    answer = f"office/data-requests/{asked}/answer", {"status": "done", "answer": "Sent by post."}
    assert (office.post(*answer).status_code, office.post(*answer).json()["code"]) == (
        200,
        "request_answered",
    )
    assert [each.because for each in world.notices(account, "data_request")] == ["acknowledged", "done"]
    assert api.get("data-requests").json()["results"][0]["answer"] == "Sent by post."
    assert world.api(world.customer().customer.user).get("data-requests").json()["results"] == []


def test_one_person_cannot_call_an_erasure_done(world):
    asked = services.receive(kind="erasure", account_id=world.customer().id, by=world.staff)
    given = {"request_id": asked.id, "answer": "Done.", "by": world.staff}
    assert refusal_of(services.answer, status="done", **given).code == "erasure_needs_two"
    proposal = erasure.propose(**given)
    services.answer(status="refused", **given)
    proposal.refresh_from_db()
    assert proposal.status == "dropped"


def test_an_open_account_loses_only_what_running_it_does_not_need(world, erase):
    account = world.customer()
    world.trade(account, 1)
    watchlist.add(account_id=account.id, contract=CORN)
    erase(account_id=account.id)
    assert (watchlist.contracts(account_id=account.id), world.positions(account)) == ([], {CORN: 1})
    assert User.objects.filter(customer__account=account, is_active=True).exclude(email="").exists()


def test_a_closed_account_loses_its_contacts_and_keeps_its_records(world, erase):
    Client().post("/apply", applicants.form(read_in="vi", contract=publish(world).id))
    account = review.approve(application_id=Application.objects.get().id, by=world.staff)

    def close():
        account_closing.close(account_id=account.id, reason="Asked", by=world.staff)

    assert refusal_of(erase, close, account_id=account.id).numbers["because"] == "status"
    proposals.reject(proposal_id=account.proposal_set.get().id, by=world.staff, reason="Closed since")
    erase(account_id=account.id)

    customer = Customer.objects.get()
    assert (customer.user.email, customer.phone, customer.address, customer.user.is_active) == (
        "",
        "",
        "",
        False,
    )
    assert (customer.name, Acceptance.objects.count(), Document.objects.count()) == ("Đặng Thị Mẫu", 1, 3)
    assert Delivery.objects.get(notice__kind="data_request").address == "mau@example.invalid"


def test_a_declined_applicant_is_erased_and_one_under_review_is_not(world, erase):
    Client().post("/apply", applicants.form(read_in="vi", contract=publish(world).id))
    application = Application.objects.get()
    assert refusal_of(erase, application_id=application.id).numbers["because"] == "application"

    review.decline(application_id=application.id, reason="No", by=world.staff)
    erase(application_id=application.id)
    left = {str(value) for value in Application.objects.values().get().values()}
    assert left & set(applicants.DETAILS.values()) == {"citizen_id"}
    assert (Document.objects.count(), Acceptance.objects.count()) == (0, 0)


def test_drawings_are_erased_and_another_customers_stay(world, erase):
    own, other = world.customer(), world.customer()
    for account in (own, other):
        set_preference(account_id=account.id, name="drawings-ZCE", value=[{"text": "Ring Mai"}])
    erase(account_id=own.id)
    assert Preference.objects.get().account == other


def test_a_request_from_long_ago_still_gets_its_deadlines(world):
    given = {"kind": "access", "contact": "Mai", "received_on": "2000-01-01"}
    assert world.api(world.staff).post("office/data-requests", given).json()["due"] == "2000-01-11"
