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
