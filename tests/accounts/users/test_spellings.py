"""A login is named by its username in any case, or by its e-mail address."""

import pytest
from django.contrib.auth import SESSION_KEY
from django.test import Client

from accounts.users import devices, lockout, logins
from accounts.users.models import User
from tests.support.world import JsonClient

PASSWORD, EMAIL = "customer-password", "Mau@Example.invalid"


def by_api(name, password=PASSWORD):
    """The username of the login that got in, or else why none did."""
    answer = JsonClient().post("auth/token", {"username": name, "password": password})
    return (
        devices.use_token(answer.json()["token"]).user.username
        if answer.status_code == 200
        else refused(answer)
    )


def by_page(name, password=PASSWORD):
    browser = Client()
    answer = browser.post("/login", {"username": name, "password": password})
    return (
        User.objects.get(id=browser.session[SESSION_KEY]).username
        if answer.status_code == 302
        else refused(answer)
    )


def refused(answer):
    return "locked" if answer.status_code == 429 else "wrong"


pytestmark = pytest.mark.parametrize("sign_in", [by_api, by_page])


def with_email(world, email):
    user = world.customer().customer.user
    User.objects.filter(id=user.id).update(email=email)
    return user


def spellings(user):
    wide = user.username.replace("C", "ｃ")
    grouped = f"{user.username[:4]} {user.username[4:7]}-{user.username[7:]}"
    return [user.username.lower(), f" {user.username} ", wide, grouped, EMAIL.lower(), EMAIL.upper()]


def test_every_spelling_signs_in(world, sign_in):
    user = with_email(world, EMAIL)
    assert {sign_in(name) for name in spellings(user)} == {user.username}


def test_all_spellings_share_one_lock_out(world, settings, sign_in):
    settings.LOCKOUT_FAILURES, user = 6, with_email(world, EMAIL)
    assert {sign_in(name, "a guess") for name in spellings(user)} == {"wrong"}
    assert {sign_in(name) for name in [user.username, *spellings(user)]} == {"locked"}
    lockout.unlock(username=user.username)
    assert sign_in(EMAIL) == user.username


def test_an_unknown_name_is_locked_out_alike(world, settings, sign_in):
    settings.LOCKOUT_FAILURES = 2
    assert [sign_in(name) for name in (EMAIL, EMAIL.lower(), EMAIL.upper())] == ["wrong", "wrong", "locked"]


def test_a_shared_address_signs_in_neither_login_even_if_one_is_disabled(world, sign_in):
    first, second = with_email(world, EMAIL), with_email(world, EMAIL.lower())
    assert (sign_in(EMAIL), sign_in(second.username.lower())) == ("wrong", second.username)
    logins.disable(user=first)
    assert sign_in(EMAIL.lower()) == "wrong"


def test_a_username_comes_before_another_logins_address(world, sign_in):
    named, _ = with_email(world, ""), with_email(world, EMAIL)
    User.objects.filter(id=named.id).update(username=EMAIL)
    assert sign_in(EMAIL.lower()) == EMAIL
