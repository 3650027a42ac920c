"""An order takes one way in, whether it comes with a token or from a browser."""

import json

import pytest
from django.db import OperationalError
from django.test import Client
from knox.models import AuthToken
from rest_framework.permissions import IsAdminUser

from portal.api.views import orders as views
from tests.support.world import CORN, race
from trading.orders.models import Instruction

ORDER = {"client_order_id": "a", "contract": CORN, "side": "buy", "type": "market", "quantity": 1}
OF_APPS = {"content_type": "application/json; charset=utf-8", "Accept": "application/json, text/plain, */*"}

pytestmark = pytest.mark.parametrize("kind", ["token", "browser"])


def signed_in(kind, account):
    user = account.customer.user
    if kind == "token":
        return Client(headers={"Authorization": f"Bearer {AuthToken.objects.create(user)[1]}"})
    client = Client()
    client.force_login(user)
    return client


def post(client, body=ORDER, content_type="application/json", **headers):
    text = body if isinstance(body, str) else json.dumps(body)
    return client.post("/api/v1/orders", text, content_type, headers=headers)


@pytest.mark.parametrize(
    ("statuses", "requests"),
    [
        ([201, 201, 201], [{}, {}, {"body": ORDER | {"client_order_id": "b", "stop_loss": "440"}}]),
        ([201, 422], [{}, {"body": ORDER | {"quantity": 2}}]),
        ([422, 422], [{"body": ORDER | {"quantity": 100}}] * 2),
        ([422], [{"body": ORDER | {"contract": "NOTHING"}}]),
        ([400] * 4, [{"body": each} for each in ("{", "[]", "null", ORDER | {"quantity": "one"})]),
        ([413, 415, 406], [{"body": " " * 70_000}, {"content_type": "text/plain"}, {"Accept": "text/html"}]),
        ([201, 201], [OF_APPS, {"Accept": "application/json; indent=2"}]),
        ([400, 400, 201, 201, 429], [{"body": {}}, {"body": {}}, {}, {}, {}]),
    ],
)
def test_both_get_the_same_answers(world, settings, kind, statuses, requests):
    settings.REQUESTS_PER_MINUTE = 4
    client = signed_in(kind, world.customer())
    assert [post(client, **each).status_code for each in requests] == statuses


def test_a_rule_on_the_view_holds_for_both(world, monkeypatch, kind):
    monkeypatch.setattr(views.Orders, "permission_classes", [IsAdminUser])
    assert post(signed_in(kind, world.customer())).status_code == 403


def test_a_retry_after_a_fault_that_followed_the_commit_doubles_nothing(world, monkeypatch, kind):
    def fail(*_):
        raise OperationalError

    client = signed_in(kind, world.customer())
    with monkeypatch.context() as patch:
        patch.setattr(views, "write", fail)
        assert post(client).status_code == 503
    assert post(client).json()["id"] == Instruction.objects.get().order_id


def test_one_key_sent_many_times_at_once_makes_one_order(committed, kind):
    clients = [signed_in(kind, account) for account in [committed.customer() for _ in range(3)] * 3]
    answers = race(*(lambda client=client: post(client).json()["id"] for client in clients))
    assert answers == answers[:3] * 3
    assert sorted(answers[:3]) == sorted(Instruction.objects.values_list("order", flat=True))
