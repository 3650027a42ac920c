import socket
from datetime import timedelta
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.utils import timezone

from accounts.core.redis import bus
from accounts.notices import sending, tasks
from accounts.notices.models import Delivery
from tests.support.world import race


class Inbox(list):
    refusal = None

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.refusal or "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


@pytest.fixture
def smtp_port(settings):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        settings.EMAIL_HOST, settings.EMAIL_PORT = probe.getsockname()
    settings.EMAIL_BACKEND = "accounts.core.outside.smtp.EmailBackend"
    return settings.EMAIL_PORT


@pytest.fixture
def inbox(smtp_port):
    server = Controller(Inbox(), hostname="127.0.0.1", port=smtp_port)
    server.start()
    yield server.handler
    server.stop()


def test_a_task_that_runs_many_times_sends_one_mail(committed, inbox):
    account = committed.customer(language="en", name="<b>Mẫu</b> & Co")
    delivery = Delivery.objects.get()
    race(*[lambda: sending.send(delivery_id=delivery.id)] * 4)
    sending.send(delivery_id=delivery.id)
    (message,) = inbox
    assert message["Subject"] == f"[{account.number}] Deposit received"
    assert "Dear <b>Mẫu</b> & Co," in message.get_content()
    assert "100,000,000 ₫" in message.get_content()
    assert Delivery.objects.get().sent_at


def test_mail_is_in_the_customers_language(world, inbox):
    world.customer(language="vi")
    sending.send(delivery_id=Delivery.objects.get().id)
    assert "100.000.000 ₫" in inbox[0].get_content()


def test_a_failure_is_recorded_and_tried_again_later(world, smtp_port):
    world.customer()
    for _ in range(2):
        sending.send(delivery_id=Delivery.objects.get().id)
    delivery = Delivery.objects.get()
    assert (delivery.attempts, delivery.sent_at) == (1, None)
    assert "ConnectionRefused" in delivery.error
    assert delivery.due_at > timezone.now()


def test_the_task_is_queued_on_commit_and_again_if_redis_lost_it(committed):
    committed.customer()
    assert bus.client().llen("email") == 1
    bus.client().flushdb()
    Delivery.objects.update(due_at=timezone.now() - timedelta(minutes=1))
    tasks.sweep()
    assert bus.client().llen("email") == 1


@pytest.mark.parametrize(
    ("answer", "is_final"),
    [("550 5.1.1 No such user", True), ("550 5.7.1 Relaying denied", False), ("450 4.2.0 Try later", False)],
)
def test_only_an_address_that_the_server_does_not_know_is_given_up(world, inbox, answer, is_final):
    inbox.refusal = answer
    world.customer()
    for _ in range(sending.FAILURES + 1):
        Delivery.objects.update(due_at=timezone.now())
        sending.send(delivery_id=Delivery.objects.get().id)
    delivery = Delivery.objects.get()
    assert (delivery.undeliverable, delivery.attempts) == (is_final, 1 if is_final else sending.FAILURES + 1)
    assert answer in delivery.error


def test_a_dead_providers_backlog_hides_no_mail_from_the_sweep(world, settings, monkeypatch):
    settings.NOTICE_WEBHOOK_URL = "http://127.0.0.1:1/"
    monkeypatch.setattr(tasks, "SWEEP_SIZE", 1)
    world.customer()
    for channel, minutes in (("webhook", 2), ("email", 1)):
        Delivery.objects.filter(channel=channel).update(due_at=timezone.now() - timedelta(minutes=minutes))
    tasks.sweep()
    assert [bus.client().llen(queue) for queue in ("email", "webhook")] == [1, 1]
