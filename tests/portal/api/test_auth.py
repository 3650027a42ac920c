from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone
from knox.models import AuthToken

from accounts.funding.models import Withdrawal
from accounts.users import devices
from accounts.users.models import Device, Failures
from portal.stream import credentials
from tests.support.otp import code, enrol
from tests.support.world import JsonClient

PASSWORD = "customer-password"


@pytest.fixture
def user(world):
    return world.customer().customer.user


def sign_in(username, password=PASSWORD, **more):
    client = JsonClient(headers={"Accept-Language": "en"})
    return client.post("auth/token", {"username": str(username), "password": password, **more})


def bearing(response):
    return JsonClient(headers={"Authorization": f"Bearer {response.json()['token']}"})


def verdict(response):
    return response.status_code, response.json().get("code")


def test_enrolment_needs_the_password_and_counts_once_confirmed(world, user):
    api = world.api(user)
    assert verdict(api.post("auth/otp/confirm", {"otp": "123456"})) == (422, "not_enrolled")
    assert verdict(api.post("auth/otp", {"password": "wrong"})) == (422, "wrong_password")
    begun = api.post("auth/otp", {"password": PASSWORD}).json()
    assert f":{user.username}?secret={begun['secret']}" in begun["uri"]
    assert verdict(api.post("auth/otp/confirm", {"otp": code(begun["secret"], 5)})) == (422, "wrong_otp")
    assert sign_in(user).status_code == 200

    api.post("auth/otp/confirm", {"otp": code(begun["secret"])})

    assert api.get("auth/otp").json() == {"enrolled": True, "recovery_codes_left": 10}
    assert verdict(sign_in(user)) == (401, "otp_required")
    assert verdict(api.post("auth/otp", {"password": PASSWORD})) == (422, "already_enrolled")


def test_each_code_works_once_and_only_with_the_password(user):
    otp, recovery = enrol(user)
    for each in (f"{otp[:3]} {otp[3:]}", recovery[0].upper()):
        assert verdict(sign_in(user, "wrong", otp=each)) == (401, "wrong_credentials")
        assert sign_in(user, otp=each).status_code == 200
        assert verdict(sign_in(user, otp=each)) == (401, "wrong_otp")


def test_what_is_no_code_is_refused(world, user):
    enrol(user)
    anothers = enrol(world.customer().customer.user)[1][0]
    for otp in ("１２３４５６", "-", "mã", anothers):
        assert verdict(sign_in(user, otp=otp)) == (401, "wrong_otp")
    assert {sign_in(user, otp=otp).status_code for otp in ("1" * 41, "\0", ["1"])} == {400}


def test_renewing_and_removing_need_the_password_and_a_code(world, user):
    api, (otp, old) = world.api(user), enrol(user)
    for path in ("auth/otp/recovery-codes", "auth/otp/remove"):
        assert verdict(api.post(path, {"password": PASSWORD})) == (422, "otp_required")
        assert verdict(api.post(path, {"password": "wrong", "otp": otp})) == (422, "wrong_password")
    new = api.post("auth/otp/recovery-codes", {"password": PASSWORD, "otp": otp}).json()["recovery_codes"]
    assert verdict(sign_in(user, otp=old[0])) == (401, "wrong_otp")
    assert api.post("auth/otp/remove", {"password": PASSWORD, "otp": new[0]}).status_code == 204
    assert sign_in(user).status_code == 200


def test_production_gives_staff_a_token_only_while_they_are_enrolled(world, settings):
    earlier = bearing(sign_in("staff", "staff-password"))
    settings.SANDBOX = False
    assert verdict(sign_in("staff", "staff-password")) == (403, "enrolment_required")
    assert verdict(earlier.post("auth/token/refresh")) == (422, "enrolment_required")
    otp, recovery = enrol(world.staff, "staff-password")
    api = bearing(sign_in("staff", "staff-password", otp=otp))
    assert [each.get("office/deposits").status_code for each in (api, earlier)] == [200, 401]
    api.post("auth/otp/remove", {"password": "staff-password", "otp": recovery[0]})
    assert api.get("office/deposits").status_code == 401


def test_a_lock_out_looks_the_same_whether_or_not_the_login_exists_and_passes(world, user, settings):
    settings.LOCKOUT_FAILURES, api = 2, world.api(user)
    known, unknown = (
        [sign_in(name, password).json() | {"seconds": 0} for password in ("wrong", "wrong", PASSWORD)]
        for name in (user, "nobody")
    )
    assert known == unknown
    assert [each["code"] for each in known] == ["wrong_credentials", "wrong_credentials", "locked_out"]
    assert 800 < int(sign_in(user)["Retry-After"]) <= 900
    assert api.get("account").status_code == 200
    Failures.objects.update(until=timezone.now())
    assert [sign_in(user, password).status_code for password in ("wrong", PASSWORD) * 2] == [401, 200] * 2


def test_the_right_password_buys_no_more_guesses_at_the_code(user, settings):
    settings.LOCKOUT_FAILURES, (otp, _) = 2, enrol(user)
    answers = [sign_in(user, otp=each).json()["code"] for each in ("wrong", "", "wrong", otp)]
    assert answers == ["wrong_otp", "otp_required", "wrong_otp", "locked_out"]


def withdraw(api, key, amount="1000", **more):
    return api.post("withdrawals", {"amount": amount, **more}, headers={"Idempotency-Key": key})


def test_a_withdrawal_needs_a_code_but_its_repetition_does_not(world, user):
    api, (otp, _) = world.api(user), enrol(user)
    assert verdict(withdraw(api, "one")) == (422, "otp_required")
    assert verdict(withdraw(api, "one", "900000000", otp=otp)) == (422, "insufficient_funds")
    first = withdraw(api, "one", otp=otp).json()
    assert withdraw(api, "one", otp=otp).json() == withdraw(api, "one").json() == first
    assert verdict(withdraw(api, "two", otp=otp)) == (422, "wrong_otp")
    assert Withdrawal.objects.get().id == first["id"]


def test_wrong_codes_on_withdrawals_lock_out_all_but_a_repetition(world, user, settings):
    settings.LOCKOUT_FAILURES, api, (otp, recovery) = 1, world.api(user), enrol(user)
    withdraw(api, "one", otp=otp)
    withdraw(api, "two", otp="wrong")
    assert verdict(withdraw(api, "two", otp=recovery[0])) == (429, "locked_out")
    assert withdraw(api, "one").status_code == 201


def test_devices_are_listed_and_each_can_be_revoked(world, user):
    browser = Client(headers={"User-Agent": "Mozilla/5.0 (Windows NT 10.0) Chrome/140.0 Safari/537.36"})
    browser.post("/login", {"username": user.username, "password": PASSWORD})
    robot, api = sign_in(user, device="Robot"), bearing(sign_in(user, device="Phone"))

    listed = api.get("auth/devices").json()["results"]

    assert [(d["kind"], d["name"], d["current"], bool(d["last_used"])) for d in listed] == [
        ("token", "Phone", True, True),
        ("token", "Robot", False, False),
        ("browser", "Chrome · Windows", False, True),
    ]
    sockets = {
        credentials.from_token(robot.json()["token"]),
        credentials.from_session(browser.session.session_key),
    }
    for device in listed[1:]:
        assert world.api(world.staff).delete(f"auth/devices/{device['id']}").status_code == 404
        assert api.delete(f"auth/devices/{device['id']}").status_code == 204
    assert (bearing(robot).get("account").status_code, browser.get("/").status_code) == (401, 302)
    assert credentials.lapsed(sockets) == sockets


def test_a_browser_that_changes_the_password_stays_listed_alone(world, user):
    here, elsewhere = JsonClient(), Client()
    for browser in (here, elsewhere):
        browser.force_login(user)
    elsewhere.get("/")
    here.post("auth/password", {"current_password": PASSWORD, "new_password": "a longer passphrase"})
    assert [device["current"] for device in here.get("auth/devices").json()["results"]] == [True]


def test_a_refresh_swaps_the_token_and_keeps_the_device(user):
    old = bearing(sign_in(user, device="Robot"))
    new = bearing(old.post("auth/token/refresh"))
    assert old.post("auth/token/refresh").status_code == 401
    assert [(d["name"], d["current"]) for d in new.get("auth/devices").json()["results"]] == [("Robot", True)]
    browser = JsonClient()
    browser.force_login(user)
    assert verdict(browser.post("auth/token/refresh")) == (422, "token_required")


def test_expired_tokens_and_inactive_logins_are_refused(world, user):
    expired = bearing(sign_in(user))
    AuthToken.objects.update(expiry=timezone.now() - timedelta(seconds=1))
    api = bearing(sign_in(user))
    assert (expired.get("account").status_code, len(api.get("auth/devices").json()["results"])) == (401, 1)
    devices.forget_expired()
    assert Device.objects.count() == 1
    user.is_active = False
    user.save()
    assert api.get("account").status_code == 401


def test_a_token_costs_two_queries(user, settings, django_assert_num_queries):
    api = bearing(sign_in(user))
    settings.SANDBOX = False  # A sandbox also reads its clock now and then.
    with django_assert_num_queries(2 + 2):
        api.get("auth/otp")


def test_a_token_takes_no_way_round_the_check_of_the_host(world):
    api = world.api(world.customer().customer.user)
    assert api.get("account", HTTP_HOST="elsewhere.invalid").status_code == 400
    answer = api.get("account")
    assert (answer["Content-Length"], answer["Content-Language"]) == (str(len(answer.content)), "en")


def test_a_strange_host_is_a_bad_request_before_the_redirect_to_https_too(world, settings):
    settings.SECURE_SSL_REDIRECT = True
    assert Client().get("/login", HTTP_HOST="elsewhere.invalid").status_code == 400
