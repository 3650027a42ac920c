"""The express lane answers as the view does."""

import json
import logging

import pytest
from django.db import OperationalError, transaction
from django.test import Client, RequestFactory
from knox.models import AuthToken

from accounts.core.redis import bus
from portal.api import express
from portal.api.views.orders import Orders
from tests.support.world import CORN, race
from trading.orders.models import Instruction, Order

ORDER = {"client_order_id": "a", "contract": CORN, "side": "buy", "type": "market", "quantity": 1}
OF_APPS = {"content_type": "application/json; charset=utf-8", "Accept": "application/json, text/plain, */*"}


def token_of(account):
    return AuthToken.objects.create(account.customer.user)[1]


def post(token, body=ORDER, content_type="application/json", send=None, **headers):
    text = body if isinstance(body, str) else json.dumps(body)
    headers = {"Authorization": f"Bearer {token}", "X-Request-ID": "the-same-id", **headers}
    return (send or Client()).post(express.PATH, text, content_type, headers=headers)


def seen(response):
    """Less what no two orders share, and how long to wait."""
    passing = ("id", "time", "seconds", "Content-Length", "Retry-After")
    passing += ("detail",) if response.status_code == 429 else ()
    told = {**response.json(), **response.headers}
    return response.status_code, {name: value for name, value in told.items() if name not in passing}


@pytest.mark.parametrize(
    ("statuses", "requests"),
    [
        ([201, 201, 201], [{}, {}, {"body": ORDER | {"client_order_id": "b", "stop_loss": "440"}}]),
        ([201, 422], [{"Accept-Language": "en"}, {"body": ORDER | {"quantity": 2}}]),
        ([422, 422], [{"body": ORDER | {"quantity": 100}, "Accept-Language": each} for each in ("en", "vi")]),
        ([422], [{"body": ORDER | {"contract": "NOTHING"}}]),
        ([400] * 4, [{"body": each} for each in ("{", "[]", "null", ORDER | {"quantity": "one"})]),
        ([413, 415, 406], [{"body": " " * 70_000}, {"content_type": "text/plain"}, {"Accept": "text/html"}]),
        ([201, 201], [OF_APPS, {"Accept": "application/json; indent=2"}]),
        ([401, 401], [{"token": "wrong"}, {"token": "two words"}]),
        ([400, 400, 201, 201, 429], [{"body": {}}, {"body": {}}, {}, {}, {}]),
    ],
)
def test_with_the_lane_or_without(world, settings, monkeypatch, statuses, requests):
    settings.REQUESTS_PER_MINUTE = 4
    token = token_of(world.customer())

    def run():
        bus.client().delete("none", *bus.client().keys("rate:*"))
        with transaction.atomic():
            answers = [seen(post(**{"token": token} | each)) for each in requests]
            kept = list(Order.objects.order_by("id").values_list("client_order_id", "status", "placed_by"))
            transaction.set_rollback(True)
        return answers, kept

    with_lane = run()
    monkeypatch.setattr(express, "_is_order", lambda request: False)
    assert run() == with_lane
    assert [status for status, *_ in with_lane[0]] == statuses


def test_an_order_that_is_taken_needs_no_view_and_is_logged(world, monkeypatch, caplog):
    monkeypatch.delattr(Orders, "post")
    account = world.customer()
    with caplog.at_level(logging.INFO, "portal.requests"):
        assert post(token_of(account), **OF_APPS).json()["status"] == "pending"
    assert (caplog.messages, caplog.records[0].facts["user"]) == (
        ["POST /api/v1/orders"],
        account.customer.user_id,
    )


def test_each_in_a_convoy_gets_its_own_answer(world):
    first, second, poor = (token_of(world.customer(cash)) for cash in (10**9, 10**9, 1))
    staff = AuthToken.objects.create(world.staff)[1]
    tokens = [first, "wrong", staff, poor, first, second]
    requests = [
        post(token, ORDER | {"client_order_id": f"k{n}"}, send=RequestFactory())
        for n, token in enumerate(tokens)
    ]
    answers = [each and json.loads(each)["client_order_id"] for each in express.answer_together(requests)]
    assert answers == ["k0", None, None, None, None, "k5"]


def test_a_fault_after_the_commit_doubles_nothing(world, monkeypatch):
    def fail(*_):
        raise OperationalError

    monkeypatch.setattr(express, "write", fail)
    assert post(token_of(world.customer())).json()["id"] == Instruction.objects.get().order_id


def test_one_key_sent_many_times_at_once_makes_one_order(committed):
    tokens = [token_of(committed.customer()) for _ in range(3)]
    answers = race(*(lambda token=token: post(token).json()["id"] for token in tokens * 3))
    assert answers == answers[:3] * 3
    assert sorted(answers[:3]) == sorted(Instruction.objects.values_list("order", flat=True))
