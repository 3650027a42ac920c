import json
import re

import pytest
from django.contrib.sessions.models import Session
from django.template.loader import render_to_string
from django.test import Client

from accounts.users import forms, logins
from accounts.users.models import User
from tests.support.otp import enrol


@pytest.fixture
def user(world):
    return world.customer().customer.user


def sign_in(client, user, password="customer-password"):
    return client.post("/login", {"username": user.username, "password": password})


def boot_of(response):
    return json.loads(re.search(r'id="boot"[^>]*>(.*?)</script>', response.text)[1])


def test_the_screen_is_for_a_signed_in_customer(client, user):
    assert client.get("/").url == "/login"
    assert sign_in(client, user).url == "/"
    assert boot_of(client.get("/"))["username"] == user.username
    assert client.get("/logout").status_code == 405
    assert client.post("/logout").url == "/login"
    assert client.get("/").url == "/login"


def test_a_cookie_that_is_no_session_key_signs_nobody_in(client, world, settings):
    assert client.get("/", HTTP_COOKIE=f'{settings.SESSION_COOKIE_NAME}="abcdefgh\\000"').url == "/login"


def test_a_wrong_password_is_named_and_the_username_stays_text(client, world):
    client.post("/language", {"language": "en"})
    page = client.post("/login", {"username": '"><b>', "password": "wrong"}).text
    assert "The username or password is wrong." in page
    assert 'value="&quot;&gt;&lt;b&gt;"' in page


def test_too_many_attempts_are_refused_even_with_the_right_password(client, user, settings):
    settings.LOGINS_PER_MINUTE = 1
    sign_in(client, user, "wrong")
    assert sign_in(client, user).status_code == 429
    assert client.get("/").url == "/login"


def test_an_enrolled_customer_is_asked_for_a_code_and_is_nobody_until_then(client, user):
    otp, _ = enrol(user)
    prompt = sign_in(client, user).text
    assert ('name="otp"' in prompt, "customer-password" in prompt, 'role="alert"' in prompt) == (
        True,
        False,
        False,
    )
    assert 'role="alert"' in client.post("/login", {"otp": "wrong"}).text
    assert client.get("/api/v1/account").status_code == 401
    assert Client().post("/login", {"otp": otp}).status_code == 200
    assert client.post("/login", {"otp": otp}).url == "/"


@pytest.mark.parametrize("cause", ["time", "new password"])
def test_the_first_step_lapses(client, user, monkeypatch, cause):
    otp, _ = enrol(user)
    sign_in(client, user)
    if cause == "time":
        monkeypatch.setattr(forms, "CODE_WAIT_SECONDS", -1)
    else:
        logins.change_password(user=user, password="a longer passphrase")
    assert 'name="password"' in client.post("/login", {"otp": otp}).text


def test_a_lock_out_holds_at_every_door(client, world, settings):
    settings.LOCKOUT_FAILURES = 3
    client.post("/language", {"language": "en"})
    for password, shut in (("wrong", False), ("staff-password", True)):
        for door in ("/login", "/office/login/", "/api/v1/auth/token"):
            kind = {"content_type": "application/json"} if "api" in door else {}
            response = client.post(door, {"username": "staff", "password": password}, **kind)
            assert ("Too many wrong passwords" in response.text) == shut


def test_staff_are_sent_to_the_back_office_without_a_session(client, world):
    assert sign_in(client, world.staff, "staff-password").url == "/office/"
    assert "_auth_user_id" not in client.session


def test_a_login_with_no_account_is_told_so(client, world):
    client.post("/language", {"language": "en"})
    nobody = User.objects.create_user("nobody", password="customer-password")
    assert "This login has no trading account." in sign_in(client, nobody).text


def test_one_browser_is_staff_and_customer_at_once(client, world, user):
    sign_in(client, user)
    assert client.get("/office/").status_code == 302
    client.post("/office/login/", {"username": "staff", "password": "staff-password"})
    assert client.get("/office/").status_code == 200
    assert boot_of(client.get("/"))["username"] == user.username

    client.post("/office/logout/")
    assert client.get("/office/").status_code == 302
    assert client.get("/").status_code == 200
    signed_in = {session.get_decoded().get("_auth_user_id") for session in Session.objects.all()}
    assert signed_in - {None} == {str(user.id)}


def test_the_page_hands_its_script_a_token_that_the_api_takes(user):
    client = Client(enforce_csrf_checks=True)
    client.force_login(user)
    token = boot_of(client.get("/"))["csrfToken"]

    def withdraw(**headers):
        headers["Idempotency-Key"] = "first"
        return client.post("/api/v1/withdrawals", {"amount": "1000"}, "application/json", headers=headers)

    assert withdraw().status_code == 403
    assert withdraw(X_CSRFToken=token).status_code == 201


@pytest.mark.parametrize(
    ("path", "cookie", "accepted", "spoken"),
    [
        ("/login", None, "en-US", "vi"),
        ("/login", "en", "vi", "en"),
        ("/login", "fr", "en", "vi"),
        ("/api/v1/account", None, "en-US,en;q=0.9", "en"),
        ("/api/v1/account", None, "fr", "vi"),
        ("/api/v1/account", "vi", "en", "vi"),
    ],
)
def test_language_follows_the_cookie_and_only_the_api_asks_the_browser(
    client, world, settings, path, cookie, accepted, spoken
):
    if cookie:
        client.cookies[settings.LANGUAGE_COOKIE_NAME] = cookie
    assert client.get(path, headers={"Accept-Language": accepted})["Content-Language"] == spoken


def test_a_chosen_language_follows_the_customer_to_another_browser(client, user):
    sign_in(client, user)
    assert client.post("/language", {"language": "en", "next": "/#money"}).url == "/#money"
    other = Client()
    sign_in(other, user)
    assert boot_of(other.get("/"))["language"] == "en"


def test_an_unknown_language_is_refused(client, world):
    assert client.post("/language", {"language": "fr"}).status_code == 400


@pytest.mark.parametrize("elsewhere", ["https://example.invalid/", "//example.invalid/", "login"])
def test_choosing_a_language_never_leaves_the_site(client, world, elsewhere):
    assert client.post("/language", {"language": "en", "next": elsewhere}).url == "/"


def test_the_stream_is_named_as_the_page_is_and_nothing_else_may_be_reached(client, user, settings):
    settings.STREAM_URL = "ws://127.0.0.1:8001/stream"
    sign_in(client, user)
    response = client.get("/", headers={"Host": "localhost:8000"})
    assert boot_of(response)["streamUrl"] == "ws://localhost:8001/stream"
    policy = response["Content-Security-Policy"].split("; ")
    assert {"default-src 'none'", "script-src 'self'", "connect-src 'self' ws://localhost:8001"} <= set(
        policy
    )


@pytest.mark.parametrize("path", ["/login", "/no-such-page"])
def test_only_a_sandbox_shows_its_banner_and_business_time(client, world, settings, path):
    assert "10:00 20/05/2025" in client.get(path).text
    settings.SANDBOX = False
    page = client.get(path).text
    assert 'class="sandbox"' not in page
    assert "/office/" not in page


def test_a_form_without_its_token_gets_our_own_page(world):
    response = Client(enforce_csrf_checks=True).post("/login")
    assert response.status_code == 403
    assert "403_csrf.html" in [template.name for template in response.templates]


def test_the_server_error_page_needs_no_request_or_database():
    assert "<h1>" in render_to_string("500.html")
