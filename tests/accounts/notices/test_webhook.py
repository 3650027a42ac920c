import hmac
import json
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest
from django.utils import timezone

from accounts.notices import sending
from accounts.notices.models import Delivery

SECRET = "s" * 32


class Provider(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.heard.append(
            (self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"])))
        )
        self.send_response(self.server.answers.pop(0))
        self.end_headers()


@pytest.fixture
def provider(settings):
    with HTTPServer(("127.0.0.1", 0), Provider) as server:
        server.heard, server.answers = [], [302, 204]
        settings.NOTICE_WEBHOOK_URL = f"http://127.0.0.1:{server.server_port}/sms?brand=1"
        settings.NOTICE_WEBHOOK_SECRET = SECRET
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_a_notice_is_signed_tried_again_and_on_record_apart_from_its_mail(world, provider):
    account = world.customer(language="vi")
    hook = Delivery.objects.filter(channel="webhook")

    sending.send(delivery_id=hook.get().id)
    assert (hook.get().sent_at, "302" in hook.get().error) == (None, True)
    hook.update(due_at=timezone.now())
    for _ in range(2):
        sending.send(delivery_id=hook.get().id)

    _, (path, headers, body) = provider.heard
    signed = hmac.new(SECRET.encode(), f"{headers['X-Timestamp']}.".encode() + body, "sha256").hexdigest()
    assert (path, headers["X-Signature"], json.loads(body)["account"]) == (
        "/sms?brand=1",
        signed,
        account.number,
    )
    assert "100.000.000 ₫" in json.loads(body)["text"]
    assert json.loads(body)["values"] == {"amount": "100000000"}
    assert [(each.channel, bool(each.sent_at)) for each in Delivery.objects.order_by("id")] == [
        ("email", False),
        ("webhook", True),
    ]
