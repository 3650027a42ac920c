"""A stranger's wrong passwords do not keep the owner out."""

from ipaddress import ip_network

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.test import Client, RequestFactory
from django.utils import timezone

from accounts.controls.models import AuditEvent
from accounts.users import clients, lockout
from accounts.users.models import KnownClient
from tests.support.world import JsonClient

PASSWORD = "customer-password"
HOME, STRANGER, KEY = "198.51.100.7", "203.0.113.9", "k" * 32


@pytest.fixture
def user(world, settings):
    settings.LOCKOUT_FAILURES, settings.LOGINS_PER_MINUTE = 5, 10
    settings.TRUSTED_PROXIES = [ip_network("127.0.0.1")]
    return world.customer().customer.user


def token(username, address, password=PASSWORD, **more):
    given = {"username": str(username), "password": password, **more}
    return JsonClient().post("auth/token", given, headers={"X-Forwarded-For": address}).status_code


def page(browser, user, address, password=PASSWORD):
    given = {"username": user.username, "password": password}
    return browser.post("/login", given, headers={"X-Forwarded-For": address}).status_code


def test_five_wrong_passwords_for_each_account_lock_out_only_the_stranger(world, user):
    users = [user, *(world.customer().customer.user for _ in range(2))]
    for each in users:
        assert [token(each, STRANGER, "wrong") for _ in range(12)] == [401] * 5 + [429] * 7
    assert [token(each, HOME) for each in users] == [200] * 3
    assert [token(each, STRANGER) for each in users] == [429] * 3


def test_an_address_that_tries_many_usernames_is_locked_out_of_all_but_its_known_devices(user, settings):
    settings.LOCKOUT_FAILURES = 1
    assert token(user, STRANGER, device_key=KEY) == 200
    assert [token(f"name{n}", STRANGER, "wrong") for n in range(11)] == [401] * 10 + [429]
    assert (token(user, STRANGER), token(user, STRANGER, device_key=KEY), token(user, HOME)) == (
        429,
        200,
        200,
    )


def test_many_addresses_share_one_limit_which_known_devices_and_a_reset_link_get_past(user, settings):
    settings.LOCKOUT_FAILURES, known, new = 1, Client(), Client()
    assert (page(known, user, HOME), token(user, HOME)) == (302, 200)

    def attack():
        return [token(user, f"203.0.113.{n}", "wrong") for n in range(11)]

    assert attack() == [401] * 10 + [429]
    assert (page(known, user, "192.0.2.1"), token(user, HOME), page(new, user, HOME)) == (302, 200, 429)

    user.refresh_from_db()
    chosen = {"password": "a longer passphrase", "repeat": "a longer passphrase"}
    new.post(f"/reset/{user.id}/{default_token_generator.make_token(user)}", chosen)
    assert attack()[-1] == 429
    assert page(new, user, HOME, chosen["password"]) == 302


def test_behind_a_proxy_that_is_not_trusted_a_known_browser_still_gets_in(user, settings):
    settings.TRUSTED_PROXIES, settings.LOCKOUT_FAILURES, browser = [], 1, Client()
    page(browser, user, HOME)
    assert [token(user, f"203.0.113.{n}", "wrong") for n in range(2)] == [401, 429]
    assert page(browser, user, HOME) == 302

    lockout.unlock(username=user.username)
    assert {token(f"name{n}", STRANGER, "wrong") for n in range(12)} == {401}
    assert token(user, HOME) == 200


def test_a_known_device_has_a_limit_of_its_own(user):
    token(user, HOME, device_key=KEY)
    assert [token(user, f"192.0.2.{n}", "wrong", device_key=KEY) for n in range(6)] == [401] * 5 + [429]
    assert (lockout.is_locked(username=user.username), token(user, HOME, device_key="short")) == (True, 400)


@pytest.mark.parametrize(
    ("peer", "forwarded", "address", "is_own"),
    [
        ("10.0.0.1", "192.0.2.1, 203.0.113.9", "203.0.113.9", True),
        ("10.0.0.1", "203.0.113.9, 10.0.0.2", "203.0.113.9", True),
        ("::ffff:10.0.0.1", "2001:db8::5", "2001:db8::/64", True),
        ("10.0.0.1", "203.0.113.9, junk", "10.0.0.1", False),
        ("10.0.0.1", "", "10.0.0.1", False),
        ("192.168.0.1", "203.0.113.9", "192.168.0.1", False),
        ("", "203.0.113.9", "", False),
    ],
)
def test_only_a_trusted_proxy_names_the_address(settings, peer, forwarded, address, is_own):
    settings.TRUSTED_PROXIES = [ip_network("10.0.0.0/8")]
    request = RequestFactory().get("/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded)
    client = clients.of_program(request, name="")
    assert (client.address, client.has_own_address) == (address, is_own)


def test_each_new_device_is_told_once_and_recorded_once_an_hour(world, user):
    browser = Client(headers={"User-Agent": "Mozilla/5.0 (Windows NT 10.0) Chrome/140.0"})
    for _ in range(3):
        page(browser, user, HOME)
        token(user, STRANGER, device="Robot")
    KnownClient.objects.update(seen=timezone.now() - clients.RECORDED_EVERY)
    token(user, STRANGER, device="Robot")

    told = [each.values["device"] for each in world.notices(user.customer.account, "new_device")]
    assert told == [f"Chrome · Windows · {HOME}", f"Robot · {STRANGER}"]
    recorded = AuditEvent.objects.filter(subject="sign_in", by=user, account=user.customer.account)
    assert [each.after["address"] for each in recorded.order_by("id")] == [HOME, STRANGER, STRANGER]
