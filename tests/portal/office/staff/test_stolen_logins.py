from datetime import timedelta
from decimal import Decimal

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.test import Client
from django.urls import reverse

from accounts.controls.models import Proposal
from accounts.core import clock
from accounts.customers import statuses
from accounts.funding import payments
from accounts.funding.models import Withdrawal
from accounts.notices.models import Delivery
from accounts.users import factors, logins, resets
from accounts.users.models import User
from portal.office.ui.cells import page_of
from tests.support.otp import enrol
from tests.support.world import JsonClient, refusal_of, terms
from trading.orders import services as orders
from trading.orders.models import Order
from trading.orders.terms import OrderType, Ticket
from trading.settlement.books import differences
from trading.treasury import withdrawals

PASSWORD, NEW = "customer-password", "a longer passphrase"
CHOSEN = {"password": NEW, "repeat": NEW}


@pytest.fixture
def account(world):
    return world.customer(500_000_000)


def ask(account, key="one"):
    return withdrawals.request_withdrawal(account_id=account.id, amount=1_000_000, idempotency_key=key)


def pay(world, withdrawal):
    return withdrawals.pay_withdrawal(withdrawal_id=withdrawal.id, by=world.staff)


def sign_in(user, password=PASSWORD):
    browser = Client()
    browser.post("/login", {"username": user.username, "password": password})
    return browser


def test_one_step_contains_an_account_and_keeps_its_exits(world, account, office):
    user = account.customer.user
    world.trade(account, 2)
    stop = Ticket("stop", terms(-2, type=OrderType.STOP, stop_price=Decimal(440)))
    orders.place_pair(account_id=account.id, first=Ticket("limit", terms(-2, "470")), second=stop, by=user)
    opening = world.working(account, 1, "445")
    listed = pay(world, ask(account, "listed"))
    withdrawals.list_payments(by=world.staff)
    approved, held = pay(world, ask(account, "approved")), ask(account, "held")
    contact = {"email": "thief@example.invalid", "reason": "A call"}
    world.api(world.staff).post(f"office/accounts/{account}/details", contact)
    api, browser = world.api(user), sign_in(user)

    page = office.post(reverse("admin:contain", args=[account.id]), {"reason": "Phoned"}, follow=True)

    assert f"Ask the bank to stop them: #{listed.id}." in page.text
    assert (api.get("account").status_code, browser.get("/").status_code) == (401, 302)
    assert sign_in(user).get("/").status_code == 302
    assert list(Order.objects.filter(pending_change="cancel")) == [opening]
    status = dict(Withdrawal.objects.values_list("id", "status"))
    assert status == {listed.id: "paid", approved.id: "returned", held.id: "released"}
    assert refusal_of(withdrawals.list_payments, by=world.staff).code == "nothing_to_pay"
    account.refresh_from_db()
    assert (account.status, account.cash, Proposal.objects.get().status) == ("frozen", 499_000_000, "dropped")
    again = world.api(world.staff).post(f"office/accounts/{account}/contain", {"reason": "Again"}).json()
    assert again == {"orders_cancelled": 0, "payments_pulled": [], "payments_listed": [listed.id]}
    assert (len(world.notices(account, "account_contained")), list(differences())) == (1, [])


def test_a_login_given_back_needs_a_new_password(world, account, office):
    user, staff = account.customer.user, world.api(world.staff)
    api = world.api(user)
    assert staff.post(f"office/accounts/{account}/restore-login").json()["code"] == "not_disabled"
    staff.post(f"office/accounts/{account}/contain", {"reason": "Phoned"})
    url = reverse("admin:restore_login", args=[account.id])
    assert url in office.get(page_of(account)).text

    office.post(url)

    assert (api.get("account").status_code, sign_in(user).get("/").status_code) == (401, 302)
    user.refresh_from_db()
    Client().post(f"/reset/{user.id}/{default_token_generator.make_token(user)}", CHOSEN)
    assert sign_in(user, NEW).get("/api/v1/account").json()["status"] == "frozen"


def test_a_frozen_accounts_approved_payment_goes_on_no_list_until_it_is_unfrozen(world, account):
    approved = pay(world, ask(account))
    statuses.freeze(account_id=account.id, reason="Doubt", by=world.staff)
    assert refusal_of(payments.make_list, by=world.staff).code == "nothing_to_pay"
    statuses.unfreeze(account_id=account.id, reason="Cleared", by=world.staff)
    assert payments.make_list(by=world.staff).withdrawals.get() == approved


def test_tokens_and_sessions_stay_dead_when_a_login_is_enabled_again(world, account):
    user = account.customer.user
    api, browser = world.api(user), sign_in(user)
    assert (api.get("account").status_code, browser.get("/").status_code) == (200, 200)
    for is_active in (False, True):
        User.objects.filter(id=user.id).update(is_active=is_active)
    assert (api.get("account").status_code, browser.get("/").status_code) == (401, 302)


CHANGES = {
    "password": ("password_changed", lambda user, staff: logins.change_password(user=user, password=NEW)),
    "reset": (
        "password_changed",
        lambda user, staff: resets.complete(
            user=user, token=default_token_generator.make_token(user), password=NEW
        ),
    ),
    "factor on": ("second_factor", lambda user, staff: enrol(user)),
    "factor reset": ("second_factor", lambda user, staff: enrol(user) and factors.reset(user=user, by=staff)),
    "bank account": (
        "bank_account_changed",
        lambda user, staff: withdrawals.change_bank_account(
            account_id=user.account_id, bank_name="Other Bank", number="55556666", by=staff
        ),
    ),
}


@pytest.mark.parametrize(("kind", "change"), CHANGES.values(), ids=CHANGES)
def test_a_change_is_told_and_withdrawals_wait_a_day(world, account, kind, change):
    earlier = ask(account, "earlier")
    change(account.customer.user, world.staff)
    earlier.refresh_from_db()
    withdrawal = earlier if earlier.status == "held" else ask(account)

    assert world.notices(account, kind)
    clock.move_to(clock.now() + timedelta(hours=23, minutes=59))
    assert refusal_of(pay, world, withdrawal).code == "withdrawal_must_wait"
    clock.move_to(clock.now() + timedelta(minutes=2))
    assert pay(world, withdrawal).status == "paid"


def test_a_check_with_the_customer_lifts_the_wait_for_the_changes_that_staff_saw(
    world, account, office, approve
):
    user, url = account.customer.user, reverse("admin:record_check", args=[account.id])
    logins.change_password(user=user, password=NEW)
    paying = reverse("admin:pay", args=[ask(account).id])
    assert "it waits until" in world.notices(account, "withdrawal_requested")[0].text
    assert "Withdrawals wait until" in office.post(paying).text

    def check(page):
        return office.post(url, {"reason": "Called back", "up_to": page.context["newest"].id})

    stale = office.get(url)
    logins.change_password(user=user, password=PASSWORD)
    check(check(stale))
    office.post(paying)

    assert (
        "Called back" in office.get(reverse("admin:approve_proposal", args=[Proposal.objects.get().id])).text
    )
    approve()
    assert Withdrawal.objects.get().status == "paid"
    again = world.api(world.staff).post(f"office/accounts/{account}/check", {"reason": "Again"})
    assert again.json()["code"] == "nothing_to_check"


def test_after_a_change_of_contact_the_old_address_is_told_too_for_a_week(world, account, approve, settings):
    settings.NOTICE_WEBHOOK_URL, old = "http://127.0.0.1/unused", account.customer.user.email
    given = {"email": "new@example.invalid", "phone": "0900000001", "reason": "Signed form"}
    assert world.api(world.staff).post(f"office/accounts/{account}/details", given).status_code == 202
    approve()

    def told(kind):
        return set(
            Delivery.objects.filter(notice=world.notices(account, kind)[-1]).values_list("address", flat=True)
        )

    assert refusal_of(pay, world, ask(account)).code == "withdrawal_must_wait"
    assert told("contact_changed") == told("withdrawal_requested") == {old, given["email"], given["phone"]}
    clock.move_to(clock.now() + timedelta(days=7, minutes=1))
    ask(account, "later")
    assert told("withdrawal_requested") == {given["email"], given["phone"]}


def test_a_first_password_must_be_changed_on_a_page_but_not_for_the_api(world):
    person = {
        "kind": "individual",
        "name": "Lê Thị Ví Dụ",
        "id_kind": "citizen_id",
        "id_number": "999123456789",
    }
    person |= {"date_of_birth": "1990-02-03", "email": "le@example.invalid"}
    person |= {"bank_name": "Sample Bank", "bank_account_number": "0011223344"}
    first = world.api(world.staff).post("office/accounts", person).json()["password"]
    user = User.objects.get(email=person["email"])
    assert world.api(user).get("account").status_code == 200
    browser = sign_in(user, first)
    assert browser.get("/").url == "/first-password"
    assert browser.post("/first-password", {"password": first, "repeat": first}).context["form"].errors

    assert browser.post("/first-password", CHOSEN, follow=True).redirect_chain == [("/", 302)]

    assert JsonClient().post("auth/token", {"username": user.username, "password": first}).status_code == 401
    world.deposit(user.customer.account, 5_000_000)
    assert pay(world, ask(user.customer.account)).status == "paid"
