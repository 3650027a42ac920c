import re

import pytest
from django.test import Client

from accounts.users import lockout, logins, tasks
from portal.celery import app
from tests.support.otp import enrol

NEW = {"password": "a long new password", "repeat": "a long new password"}


@pytest.fixture(autouse=True)
def _no_worker(settings):
    settings.CELERY_TASK_ALWAYS_EAGER = True
    assert app.conf.task_always_eager


@pytest.fixture
def user(world):
    user = world.customer().customer.user
    user.email, user.language = "mau@example.invalid", "en"
    user.save()
    return user


def link_for(name, mailoutbox):
    Client().post("/reset", {"name": name})
    return re.search(r"/reset/\S+", mailoutbox[-1].body)[0]


def test_the_answer_is_the_same_for_any_name_and_the_mail_is_the_owners(client, user, mailoutbox, settings):
    settings.PUBLIC_URL = "https://portal.example.invalid"
    pages = [
        client.post("/reset", {"name": name}).text for name in ("nobody", "MAU@example.invalid", "staff")
    ]
    assert len({re.sub('value=".{64}"', "", page) for page in pages}) == 1
    (mail,) = mailoutbox
    assert (mail.to, mail.subject) == ([user.email], "Choose a new password")
    assert f"\nhttps://portal.example.invalid/reset/{user.id}/" in mail.body


def test_a_link_works_once_ends_everything_and_leaves_the_second_factor(world, client, user, mailoutbox):
    api = world.api(user)
    client.force_login(user)
    enrol(user)
    link = link_for(user.username, mailoutbox)
    for faulty in ({"password": "short", "repeat": "short"}, NEW | {"repeat": "other"}):
        assert client.post(link, faulty).context["form"].errors

    assert [client.post(link, NEW).status_code for _ in range(2)] == [200, 410]

    assert (api.get("account").status_code, client.get("/").status_code) == (401, 302)
    again = client.post("/login", {"username": user.username, "password": NEW["password"]})
    assert again.context["form"].asks_code


def test_a_link_is_for_one_login_and_expires(world, client, user, mailoutbox, settings):
    link = link_for(user.username, mailoutbox)
    for other in (world.staff.id, 10**30):
        assert client.get(link.replace(f"/{user.id}/", f"/{other}/")).status_code == 410
    settings.PASSWORD_RESET_TIMEOUT = -1
    assert client.post(link, NEW).status_code == 410


def test_staff_are_written_to_in_the_language_they_work_in(world, client, mailoutbox):
    world.staff.email = "staff@example.invalid"
    world.staff.save()
    client.cookies["django_language"] = "en"
    client.post("/office/login/", {"username": "staff", "password": "staff-password"})
    assert client.post(link_for("staff", mailoutbox), NEW).context["door"] == "/office/"
    assert mailoutbox[0].subject == "Choose a new password"


@pytest.mark.parametrize("enrolled", [False, True])
def test_a_reset_unlocks_only_a_login_with_no_code_to_guess(client, user, mailoutbox, settings, enrolled):
    settings.LOCKOUT_FAILURES = 1
    if enrolled:
        enrol(user)
    client.post("/login", {"username": user.username, "password": "wrong"})
    client.post(link_for(user.username, mailoutbox), NEW)
    tasks.sweep()
    assert lockout.is_locked(username=user.username) == logins.is_enrolled(user) == enrolled


def test_requests_are_limited_by_name_and_in_all(client, world, settings):
    settings.RESETS_PER_MINUTE = 1
    assert [client.post("/reset", {"name": name}).status_code for name in ("mai", "MAI")] == [200, 429]
    statuses = [client.post("/reset", {"name": n}).status_code for n in range(tasks.CROWD)]
    assert statuses[-2:] == [200, 429]
