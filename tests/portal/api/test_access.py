import re

import pytest
from django.contrib.auth.models import Permission
from django.core.management import call_command
from django.test import Client

from accounts.users.models import User
from portal.api.urls import urlpatterns
from portal.sandbox.api import urlpatterns as sandbox_patterns
from tests.support.world import JsonClient
from trading.treasury.withdrawals import request_withdrawal

PUBLIC = {"schema", "docs", "auth/token", "bank/webhook", "bank/sepay", "bank/casso"}


def calls(patterns, prefix=""):
    for pattern in patterns:
        path = prefix + re.sub(
            "<.*?>",
            "1",
            str(pattern.pattern).replace("<period:period>", "2025-05").replace("<file_kind:kind>", "pdf"),
        )
        for method in ("get", "post", "patch", "delete"):
            if hasattr(pattern.callback.cls, method) and path not in PUBLIC:
                yield method.upper(), f"/api/v1/{path}"


EVERY_CALL = [*calls(urlpatterns), *calls(sandbox_patterns, "sandbox/")]


def statuses(client, within=""):
    return {client.generic(method, path).status_code for method, path in EVERY_CALL if within in path}


def test_no_route_answers_a_stranger(world):
    assert statuses(Client()) == statuses(Client(headers={"Authorization": "Bearer wrong"})) == {401}


def test_no_staff_route_answers_a_customer(world):
    api = world.api(world.customer().customer.user)
    assert statuses(api, "/office/") == statuses(api, "/sandbox/") == {403}


def test_staff_need_the_permission_for_each_act(world):
    clerk = User.objects.create_user("clerk", is_staff=True)
    assert statuses(world.api(clerk), "/office/") == {403}
    clerk.user_permissions.add(Permission.objects.get(codename="view_deposit"))
    api = world.api(clerk)
    assert (api.get("office/deposits").status_code, api.post("office/deposits").status_code) == (200, 403)


def test_another_customers_things_are_not_found(world):
    owner, api = world.customer(), world.api(world.customer(cash=0).customer.user)
    world.trade(owner, 1)
    order = f"orders/{world.place(owner, 1, '440').id}"
    withdrawal = f"withdrawals/{request_withdrawal(account_id=owner.id, amount=1, idempotency_key='k').id}"
    tries = [api.get(order), api.patch(order, {"quantity": 2}), api.delete(order), api.delete(withdrawal)]
    assert {response.status_code for response in tries} == {404}
    for path in ("orders", "fills", "positions", "withdrawals", "notices", "ledger"):
        assert api.get(path).json()["results"] == []


def test_a_cookie_alone_places_no_order(world):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(world.customer().customer.user)
    assert (browser.get("/api/v1/account").status_code, browser.post("/api/v1/orders").status_code) == (
        200,
        403,
    )


def sign_in(account, password="customer-password"):
    client = JsonClient(headers={"Authorization": "Bearer expired"})
    return client.post("auth/token", {"username": account.number, "password": password})


def test_a_token_works_until_it_is_revoked(world):
    account = world.customer()
    assert sign_in(account, "wrong").json()["code"] == "wrong_credentials"
    api = JsonClient(headers={"Authorization": f"Bearer {sign_in(account).json()['token']}"})
    assert [api.get("account").status_code, api.delete("auth/token").status_code] == [200, 204]
    assert api.get("account").status_code == 401


def test_a_new_password_ends_the_other_tokens(world):
    account = world.customer()
    here, elsewhere = world.api(account.customer.user), world.api(account.customer.user)
    change = {"current_password": "customer-password", "new_password": "a longer passphrase"}
    assert list(here.post("auth/password", change | {"new_password": "short"}).json()["errors"]) == [
        "new_password"
    ]
    assert here.post("auth/password", change | {"current_password": "wrong"}).status_code == 400
    assert here.post("auth/password", change).status_code == 204
    assert (here.get("account").status_code, elsewhere.get("account").status_code) == (200, 401)
    assert sign_in(account, "a longer passphrase").status_code == 200


@pytest.mark.parametrize("limit", ["LOGINS_PER_MINUTE", "REQUESTS_PER_MINUTE"])
def test_past_a_rate_limit_the_answer_says_when_to_retry(world, settings, limit):
    account = world.customer()
    api = world.api(account.customer.user)
    setattr(settings, limit, 2)
    *allowed, refused = [sign_in(account) if "LOGIN" in limit else api.get("account") for _ in range(3)]
    assert [response.status_code for response in [*allowed, refused]] == [200, 200, 429]
    assert 1 <= int(refused["Retry-After"]) <= 60


def test_the_schema_is_valid_and_guesses_nothing(world, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", file=tmp_path / "schema.yml")
    assert "/api/v1/orders/preview" in Client().get("/api/v1/schema").text
