import json
import re
from datetime import timedelta

import pytest
from django.core import mail
from django.utils import timezone

from accounts.controls import waits
from accounts.customers import statuses
from accounts.customers.models import ContactCode, DetailChange
from accounts.notices.models import Delivery
from accounts.profiles import sending
from tests.accounts.notices.test_webhook import provider  # noqa: F401
from tests.support.otp import enrol

NEW = "new@example.invalid"


@pytest.fixture
def account(world):
    return world.customer(language="en")


@pytest.fixture
def api(world, account, settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.locmem.EmailBackend"
    return world.api(account.customer.user)


def ask(api, field="email", address=NEW, **more):
    answer = api.post(f"profile/{field}", {field: address, "password": "customer-password"} | more)
    if answer.status_code == 202:
        sending.send(code_id=ContactCode.objects.latest("id").id)
    return answer


def mailed_code():
    return re.search(r"\b[0-9]{6}\b", mail.outbox[-1].body)[0]


def confirm(api, code, field="email"):
    return api.post(f"profile/{field}/confirm", {"code": code}).json()


def test_the_code_goes_only_to_the_new_address_and_then_the_old_one_is_told(world, account, api):
    old = account.customer.user.email
    assert ask(api).status_code == 202
    waiting = api.get("profile").json()
    assert (waiting["email"], waiting["pending"][0]["status"], mail.outbox[-1].to) == (old, "sent", [NEW])
    assert f'"{mailed_code()}' not in api.get("profile").text + api.get("notices").text

    assert confirm(api, mailed_code(), "phone")["code"] == "code_expired"
    changed = confirm(api, mailed_code())

    assert (changed["email"], changed["pending"]) == (NEW, [])
    told = Delivery.objects.filter(notice__kind="contact_changed").values_list("address", flat=True)
    assert (set(told), waits.until(account.id) is not None) == ({old, NEW}, True)
    history = DetailChange.objects.values_list("before", "after", "by", "approved_by").get()
    assert history == (old, NEW, account.customer.user_id, None)
    assert confirm(api, mailed_code())["code"] == "code_expired"


def test_five_wrong_guesses_end_the_code(api):
    ask(api)
    assert [confirm(api, "wrong").get("tries_left") for _ in range(5)] == [4, 3, 2, 1, None]
    assert confirm(api, mailed_code())["code"] == "code_expired"


def test_a_code_ends_with_time_and_with_a_newer_one(api):
    ask(api)
    ask(api, address="other@example.invalid")
    assert [each["address"] for each in api.get("profile").json()["pending"]] == ["other@example.invalid"]
    ContactCode.objects.update(expires=timezone.now() - timedelta(seconds=1))
    assert confirm(api, mailed_code())["code"] == "code_expired"


def test_the_sixth_code_of_an_hour_is_refused(api):
    assert [ask(api).status_code for _ in range(6)] == [202] * 5 + [429]


def test_an_open_session_is_not_enough(world, account, api):
    assert ask(api, password="a guess").json()["code"] == "wrong_password"
    assert ask(api, address=account.customer.user.email).json()["code"] == "nothing_changed"
    otp, _recovery_codes = enrol(account.customer.user)
    api = world.api(account.customer.user)  # Enrolling ends the other tokens.
    assert (ask(api).json()["code"], ContactCode.objects.count()) == ("otp_required", 0)
    assert ask(api, otp=otp).status_code == 202


def test_a_frozen_account_cannot_confirm(world, account, api):
    ask(api)
    statuses.freeze(account_id=account.id, reason="Suspected", by=world.staff)
    assert confirm(api, mailed_code())["code"] == "account_frozen"


def test_a_phones_code_goes_through_the_webhook_and_a_failure_is_shown(api, provider):  # noqa: F811
    provider.answers[:] = [500, 204]
    ask(api, "phone", "0900000009")
    assert api.get("profile").json()["pending"][0]["status"] == "failed"
    ask(api, "phone", "0900000009")

    sent = json.loads(provider.heard[-1][2])
    assert (sent["phone"], sent["kind"], sent["values"]["code"] in sent["text"]) == (
        "0900000009",
        "contact_code",
        True,
    )
    assert confirm(api, sent["values"]["code"], "phone")["phone"] == "0900000009"


def test_with_no_way_to_reach_a_phone_the_customer_is_sent_to_staff(api, settings):
    settings.SANDBOX = False
    assert api.get("profile").json()["can_change_phone"] is False
    assert ask(api, "phone", "0900000009").json()["code"] == "no_text_messages"
