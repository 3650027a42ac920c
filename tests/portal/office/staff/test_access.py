import re

import pytest
from django.contrib.auth.models import Group
from django.test import Client
from django.urls import reverse
from knox.models import AuthToken

from accounts.customers.models import Account
from accounts.funding.models import Withdrawal
from accounts.users.models import User
from portal.office.ui.cells import list_of, page_of
from trading.orders.breaks import open_break
from trading.orders.models import Break
from trading.settlement.models import DayClose
from trading.treasury.withdrawals import request_withdrawal

PASSWORD = "a long new password"


@pytest.fixture
def actions(world):
    """The address of each act, with the permission that it needs."""
    account = world.customer()
    withdrawal = request_withdrawal(account_id=account.id, amount=1000, idempotency_key="one")
    order = world.trade(account, 1)
    open_break(Break.Kind.UNREADABLE, "35=8")
    close = DayClose.objects.create(trade_date="2025-05-19", missing_prices=["ZCEZ25"])
    return {
        reverse("admin:open"): "customers.add_account",
        reverse("admin:register", args=[account.id]): "customers.change_account",
        reverse("admin:freeze", args=[account.id]): "customers.change_account",
        reverse("admin:unfreeze", args=[account.id]): "customers.change_account",
        reverse("admin:deposit"): "funding.add_deposit",
        reverse("admin:pay", args=[withdrawal.id]): "funding.change_withdrawal",
        reverse("admin:release", args=[withdrawal.id]): "funding.change_withdrawal",
        reverse("admin:place_order", args=[account.id]): "orders.add_order",
        reverse("admin:flatten", args=[account.id]): "orders.add_order",
        reverse("admin:amend", args=[order.id]): "orders.change_order",
        reverse("admin:cancel", args=[order.id]): "orders.change_order",
        reverse("admin:error_trade", args=[order.fills.get().id]): "orders.add_correction",
        reverse("admin:set_limit"): "orders.add_positionlimit",
        reverse("admin:enter_figure", args=["fees"]): "markets.add_decision",
        reverse("admin:impose"): "markets.add_measure",
        reverse("admin:force_close", args=[account.id]): "risk.add_forcedclose",
        reverse("admin:request_quote", args=[account.id]): "risk.change_quoteorder",
        reverse("admin:register_delivery", args=[account.id]): "risk.add_deliveryregistration",
        reverse("admin:record_delivery", args=[account.id]): "risk.add_goodsdelivery",
        reverse("admin:reconcile"): "settlement.add_reconciliation",
        reverse("admin:transfer"): "settlement.add_transfer",
        reverse("admin:resolve", args=[Break.objects.get().id]): "orders.change_break",
        reverse("admin:settlements", args=[close.id]): "settlement.change_dayclose",
    }


def test_each_action_needs_its_own_permission(actions, clerk):
    for url, needed in actions.items():
        without = clerk(*(set(actions.values()) - {needed}))
        assert (without.get(url).status_code, without.post(url).status_code) == (403, 403), url
        assert clerk(needed).get(url).status_code == 200, url


def test_each_action_needs_a_csrf_token(world, actions, sign_in):
    office = sign_in(world.staff, enforce_csrf_checks=True)
    assert {office.post(url).status_code for url in actions} == {403}


def test_customers_and_strangers_are_sent_to_the_door(actions, sign_in):
    for client in (Client(), sign_in(Account.objects.get().customer.user)):
        for url in ["/office/", list_of(Account), reverse("admin:controls"), *actions]:
            assert client.post(url).url.startswith("/office/login/"), url


def test_staff_see_only_what_they_may_read_and_are_offered_only_what_they_may_do(actions, clerk):
    account, reader = Account.objects.get(), clerk("funding.view_withdrawal")

    first_page = reader.get("/office/").text

    assert "Held withdrawals" in first_page
    assert "Unresolved breaks" not in first_page
    assert not [url for url in actions if url in first_page + reader.get(list_of(Withdrawal)).text]
    for url in (list_of(Account), page_of(account), reverse("admin:suggest")):
        assert reader.get(url).status_code == 403
    assert clerk("customers.view_account").get(page_of(account)).context["panels"] == []


def test_attempts_to_sign_in_are_limited(world, settings):
    settings.LOGINS_PER_MINUTE = 2
    client = Client()
    client.cookies["django_language"] = "en"

    def attempt(password):
        return client.post("/office/login/", {"username": "staff", "password": password})

    assert "password is wrong" in attempt("wrong").text
    attempt("wrong")
    assert "Too many requests" in attempt("staff-password").text


def test_the_language_switch_works_before_signing_in(world):
    client = Client(enforce_csrf_checks=True)
    token = re.search('name="csrfmiddlewaretoken" value="(.+?)"', client.get("/office/login/").text)[1]

    given = {"language": "en", "next": "/office/login/", "csrfmiddlewaretoken": token}
    response = client.post(reverse("admin:language"), given, follow=True)

    assert response["Content-Language"] == "en"


def test_only_superusers_manage_logins_and_groups(clerk):
    hopeful = clerk("users.view_user", "users.change_user", "users.add_user", "auth.change_group")
    for url in (list_of(User), f"{list_of(User)}add/", list_of(Group), "/office/users/user/1/password/"):
        assert hopeful.get(url).status_code in (403, 404), url
    assert list_of(User) not in hopeful.get("/office/").text


def test_a_new_login_is_staff_and_cannot_take_an_account_number(office):
    def add(username):
        given = {"username": username, "password1": PASSWORD, "password2": PASSWORD}
        return office.post(f"{list_of(User)}add/", given)

    add("mai")

    assert User.objects.get(username="mai").is_staff
    assert "kept for customers" in add("999C0000123").text


def test_a_customers_login_cannot_be_made_staff(world, office):
    user = world.customer().customer.user

    office.post(page_of(user), {"username": "promoted", "is_active": "on", "is_superuser": "on"})

    user.refresh_from_db()
    assert not user.is_staff
    assert not user.is_superuser
    assert user not in office.get(list_of(User)).context["cl"].result_list


def test_a_new_password_ends_the_logins_tokens(world, office):
    colleague = User.objects.create(username="mai", is_staff=True)
    for user in (world.staff, colleague):
        AuthToken.objects.create(user)

    office.post(f"{list_of(User)}{colleague.id}/password/", {"password1": PASSWORD, "password2": PASSWORD})
    own = {"old_password": "staff-password", "new_password1": PASSWORD, "new_password2": PASSWORD}
    office.post(reverse("admin:password_change"), own)

    assert not AuthToken.objects.exists()
    assert office.get("/office/").status_code == 200


def test_tokens_are_not_shown(office):
    assert office.get("/office/knox/authtoken/").status_code == 404
