"""Alarms, through a real SMTP server and a real HTTP server."""

import hmac
import json
import re
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest
from aiosmtpd.controller import Controller
from django.contrib.auth.models import Group
from django.core.management import CommandError, call_command
from django.db.models import F
from django.urls import reverse
from django.utils import timezone

from accounts.controls import roles
from accounts.core.redis import bus
from accounts.users.models import User
from portal.alarms import selectors, sending, services, tasks
from portal.alarms.models import Alarm, Message
from portal.stack.home import free_port
from tests.support.exchange.vendor import Linked
from tests.support.office import browser_of
from tests.support.production import Inbox
from tests.support.world import CORN, race
from trading.orders.breaks import open_break
from trading.orders.models import Break
from trading.risk import ladder

SECRET = "s" * 32


class Pager(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        signed = hmac.new(SECRET.encode(), f"{self.headers['X-Timestamp']}.".encode() + body, "sha256")
        self.server.heard.append(json.loads(body))
        self.send_response(self.server.status if signed.hexdigest() == self.headers["X-Signature"] else 403)
        self.end_headers()


@pytest.fixture
def pager(settings):
    with HTTPServer(("127.0.0.1", 0), Pager) as server:
        server.heard, server.status = [], 204
        settings.ALARM_WEBHOOK_URL = f"http://127.0.0.1:{server.server_port}/secret-path"
        settings.ALARM_WEBHOOK_SECRET, settings.ALARM_LANGUAGE = SECRET, "en"
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def inbox(settings):
    server = Controller(Inbox(), hostname="127.0.0.1", port=free_port())
    settings.EMAIL_HOST, settings.EMAIL_PORT = server.hostname, server.port
    settings.EMAIL_BACKEND, settings.ALARM_EMAILS = (
        "accounts.core.outside.smtp.EmailBackend",
        ["a@example.invalid"],
    )
    server.start()
    yield server.handler
    server.stop()


def sweep():
    services.raise_new()
    for message in sending.due():
        sending.send(message_id=message.id)


def a_minute_passes():
    minute = timedelta(minutes=1)
    Message.objects.update(due_at=F("due_at") - minute, sent_at=F("sent_at") - minute)


def open_breaks(*numbers):
    for number in numbers:
        open_break(Break.Kind.UNREADABLE, f"Message {number}")


def run_out_of_margin(world, account):
    for moment in ("10:00", "10:31"):
        world.at(f"2025-05-20T{moment}+07:00")
        world.price("422")
        ladder.assess(account_id=account.id)


def test_each_cause_is_told_once_by_mail_and_webhook_with_a_link_that_opens(world, inbox, pager, settings):
    account = world.customer(name="Tên Riêng")
    world.trade(account, 2)
    world.link(up=False)
    run_out_of_margin(world, account)
    Linked().send(CORN, last="4")
    open_breaks(1)
    assert not Alarm.objects.exists()

    for _ in range(2):
        sweep()
        open_breaks(1)
        a_minute_passes()

    (mail,), (posted,) = inbox, pager.heard
    summary = "Blocked forced closes: 1; Held prices: 1; New breaks: 1"
    assert mail["Subject"] == posted["subject"] == f"[Sample Futures] Alarm. {summary}"
    assert [(each["reason"], each["about"]) for each in posted["alarms"]] == [
        ("link", account.number),
        ("market", CORN),
        ("unreadable", ""),
    ]
    text, office = mail.get_content(), browser_of(world.staff)
    assert ("The exchange link is down" in text, "Tên Riêng" in text) == (True, False)
    paths = re.findall(f"{settings.PUBLIC_URL}(\\S+)", text)
    assert [office.get(path).status_code for path in paths] == [200] * 3


def test_a_forced_close_is_told_again_for_a_new_obstacle_and_not_while_it_runs(world, pager):
    world.decide("policy", {"closes_by_itself": False})
    account = world.customer()
    world.trade(account, 2)
    run_out_of_margin(world, account)
    closes = account.forcedclose_set
    for status, obstacle in [(None, ""), ("running", ""), ("running", "shut"), ("done", "stale")]:
        closes.update(status=status or F("status"), obstacle=obstacle)
        sweep()
        a_minute_passes()
    assert [[each["reason"] for each in posted["alarms"]] for posted in pager.heard] == [
        ["awaiting"],
        ["shut"],
    ]


def test_a_flood_makes_one_message_a_minute_that_counts_what_it_does_not_list(world, pager):
    for first in range(0, 90, 30):
        open_breaks(*range(first, first + 30))
        sweep()
    assert len(pager.heard) == 1
    a_minute_passes()
    sweep()

    assert [(each["counts"], len(each["alarms"])) for each in pager.heard] == [
        ({"break": 30}, 20),
        ({"break": 60}, 20),
    ]
    assert "And 40 more: http" in pager.heard[1]["text"]


@pytest.mark.parametrize("status", [302, 503])
def test_a_failing_webhook_is_retried_under_one_id_and_holds_up_no_mail(world, inbox, pager, status):
    pager.status = status
    for number in range(4):
        open_breaks(number)
        sweep()
        a_minute_passes()
    failing = Message.objects.filter(channel="webhook").earliest("id")
    assert (len(inbox), failing.attempts, str(status) in failing.error) == (4, 4, True)
    assert {each["id"] for each in pager.heard} == {failing.id}

    pager.status, pager.heard = 204, []
    sweep()
    sweep()
    assert [each["counts"] for each in pager.heard] == [{"break": 1}, {"break": 3}]


def test_mail_is_retried_once_its_server_is_back(world, inbox, settings):
    port, settings.EMAIL_PORT = settings.EMAIL_PORT, free_port()
    open_breaks(1)
    sweep()
    settings.EMAIL_PORT = port
    sweep()
    assert (inbox, "Refused" in Message.objects.get().error) == ([], True)
    a_minute_passes()
    sweep()
    assert "Báo động" in inbox[0]["Subject"]


def test_two_schedulers_and_many_workers_tell_once_and_each_channel_has_its_queue(committed, inbox, pager):
    open_breaks(1)
    race(*[tasks.sweep] * 2)
    assert [bus.client().llen(queue) for queue in ("alarms", "alarms.email")] == [2, 2]
    race(*[lambda each=each: tasks.send(each.id) for each in [*Message.objects.all()] * 3])
    assert (len(inbox), len(pager.heard), Alarm.objects.count()) == (1, 1, 1)


def test_without_settings_risk_staff_are_told_of_what_still_holds_until_they_leave(world):
    roles.sync()
    open_breaks(1)
    sweep()
    with pytest.raises(CommandError, match="Nobody would be told"):
        call_command("send_trial_alarm")
    for role in ("risk", "cashier"):
        user = User.objects.create(
            username=role, email=f"{role}@example.invalid", is_staff=True, language="en"
        )
        user.groups.add(Group.objects.get(name=role))

    services.raise_new()

    assert selectors.recipients() == [("email", "risk@example.invalid", "en")]
    assert Message.objects.get(due_at__lte=timezone.now()).alarms.get().kind == "break"
    User.objects.update(is_active=False)
    services.raise_new()
    assert not Message.objects.exists()


def test_a_trial_alarm_goes_from_the_page_and_from_the_command(world, inbox, pager):
    office = browser_of(world.staff)
    office.post(reverse("admin:trial_alarm"))
    assert "a@example.invalid, 127.0.0.1" in call_command("send_trial_alarm")
    sweep()

    assert (pager.heard[0]["counts"], "staff · This is only a trial" in inbox[0].get_content()) == (
        {"trial": 2},
        True,
    )
    listed = office.get(reverse("admin:alarms_message_changelist")).text
    assert ("Trial alarm: 2" in listed, "secret-path" in listed) == (True, False)
