import json
import logging
from datetime import timedelta

import pytest
from django.db.models import F
from django.test import Client
from prometheus_client.parser import text_string_to_metric_families

from portal import logs
from portal.api.views import account as views
from tests.support.world import CORN
from trading.orders.breaks import open_break
from trading.orders.models import Break, Instruction
from trading.risk import ladder


def test_metrics_need_their_token(world, settings):
    assert Client().get("/metrics").status_code == 404
    settings.METRICS_TOKEN = "right"
    assert Client().get("/metrics", headers={"Authorization": "Bearer wrong"}).status_code == 401


def test_metrics_show_what_is_late(world, settings):
    settings.METRICS_TOKEN, account = "right", world.customer()
    world.trade(account, 2)
    world.place(account, -1, "455")
    Instruction.objects.update(queued_at=F("queued_at") - timedelta(seconds=100))
    world.price("439", age_seconds=200)
    ladder.assess(account_id=account.id)
    open_break(Break.Kind.UNREADABLE, "?")

    text = Client().get("/metrics", headers={"Authorization": "Bearer right"}).text

    samples = [sample for family in text_string_to_metric_families(text) for sample in family.samples]
    found = {
        " ".join([each.name.removeprefix("portal_"), *each.labels.values()]): each.value for each in samples
    }
    ages = [
        "order_latency_seconds 0.99",
        "outbox_age_seconds queued",
        f"price_age_seconds {CORN}",
        "outbox_age_seconds sent",
    ]
    assert [found[name] // 100 for name in ages] == [1, 1, 2, 0]
    counts = ["undelivered_calls", "open_margin_calls", "open_breaks", "stale_prices", "up link", "up risk"]
    assert [found[name] for name in counts] == [1, 1, 1, 1, 1, 0]


def test_a_process_is_ready_though_other_roles_are_down(world):
    assert [Client().get(path).status_code for path in ("/readyz", "/healthz")] == [200, 503]


@pytest.fixture
def lines(caplog):
    caplog.set_level(logging.INFO)
    caplog.handler.setFormatter(logs.Formatter(as_json=True))
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def test_a_failure_is_logged_under_the_requests_id_without_secrets(world, lines, monkeypatch, settings):
    password, api = settings.DATABASES["default"]["PASSWORD"], world.api(world.customer().customer.user)

    def fail(*_):
        raise ValueError(f"{settings.SECRET_KEY} {password} {api.defaults['HTTP_AUTHORIZATION']}")

    monkeypatch.setattr(views, "overview", fail)
    response = api.get("account")

    failure, request = lines()
    assert failure["message"].endswith("ValueError: *** *** Bearer ***")
    assert failure["request_id"] == request["request_id"] == response["X-Request-ID"]
    assert (request["message"], request["status"]) == ("GET /api/v1/account", 500)


@pytest.mark.parametrize(("given", "is_kept"), [("proxy-id-1234", True), ('"} forged', False)])
def test_a_proxys_id_is_kept_and_a_secret_link_is_not_logged(world, lines, given, is_kept):
    response = Client().get("/no/such/secret-link?token=secret-value", headers={"X-Request-ID": given})
    assert (response["X-Request-ID"] == given, "secret" in str(lines()), len(lines())) == (is_kept, False, 1)


def test_a_probe_may_name_the_node_but_a_page_may_not(world, client, settings):
    settings.SECURE_SSL_REDIRECT, settings.SECURE_REDIRECT_EXEMPT = True, ["^readyz$"]
    for node in ("web-2.internal:8000", "10.0.0.7", "node_2"):
        assert [client.get(path, HTTP_HOST=node).status_code for path in ("/readyz", "/login")] == [200, 400]
