import gzip
import json

import pytest

from tests.support.world import CORN

ORDER = {
    "client_order_id": "a",
    "contract": CORN,
    "side": "buy",
    "type": "limit",
    "quantity": 1,
    "limit_price": "440",
}


@pytest.fixture
def account(world):
    return world.customer()


@pytest.fixture
def api(world, account):
    return world.api(account.customer.user)


def part(found, expected):
    return {name: found[name] for name in expected} == expected


def test_the_worked_example_on_the_wire(world, account, api):
    order = world.trade(account, 2)
    world.price("439.50")
    figures = {
        "number": account.number,
        "status": "active",
        "balance": "99300000",
        "unrealized_pnl": "-27405000",
        "equity": "71895000",
        "required_margin": "72349200",
        "available": "-454200",
        "withdrawable": "0",
        "margin_ratio": "99.37",
        "margin_level": "call",
    }
    assert part(api.get("account").json(), figures)
    (position,) = api.get("positions").json()["results"]
    assert part(position, {"contract": CORN, "quantity": 2, "average_price": "450.00", "mark": "439.50"})
    (fill,) = api.get("fills").json()["results"]
    assert part(fill, {"order": order.id, "side": "buy", "price": "450.00", "trade_date": "2025-05-20"})
    assert fill["time"].endswith("+07:00")


def test_an_order_is_placed_repeated_amended_and_cancelled(api):
    placed = api.post("orders", ORDER)
    assert (placed.status_code, api.post("orders", ORDER).json()) == (201, placed.json())
    assert part(
        placed.json(), {"status": "pending", "time_in_force": "day", "origin": "customer", "stop_price": None}
    )
    path = f"orders/{placed.json()['id']}"
    assert api.patch(path, {"limit_price": "441"}).status_code == 202
    assert api.delete(path).status_code == 202
    assert part(api.get(path).json(), {"status": "cancelled", "limit_price": "441.00"})
    assert api.get("orders", {"open": "true"}).json() == {"results": [], "next": None}


def test_a_broken_rule_is_a_problem_with_its_numbers(api):
    response = api.post("orders", ORDER | {"quantity": 3})
    assert (response.status_code, response["Content-Type"]) == (422, "application/problem+json")
    assert part(
        response.json(), {"code": "insufficient_margin", "needed": "108523800", "available": "100000000"}
    )
    (denied,) = api.get("orders").json()["results"]
    assert (denied["status"], denied["reason"]) == ("denied", response.json()["detail"])


def test_a_json_number_never_passes_through_a_float(world, api):
    world.price("1", "NGEU25")
    body = '{"contract": "NGEU25", "side": "sell", "type": "limit", "quantity": 1, "limit_price": 0.999}'
    assert api.post("orders/preview", body).status_code == 200


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"quantity": 0}, "quantity"),
        ({"quantity": "1.5"}, "quantity"),
        ({"quantity": True}, "quantity"),
        ({"side": ["buy"]}, "side"),
        ({"limit_price": None}, "limit_price"),
        ({"limit_price": "NaN"}, "limit_price"),
        ({"limit_price": "1e400"}, "limit_price"),
        ({"limit_price": "440,25"}, "limit_price"),
        ({"limit_price": "440.000000001"}, "limit_price"),
        ({"type": "market"}, "limit_price"),
        ({"type": "stop_limit"}, "stop_price"),
        ({"time_in_force": "gtd"}, "expire_date"),
        ({"client_order_id": "a\x01b"}, "client_order_id"),
        ({"contract": "ZCE\x00"}, "contract"),
    ],
)
def test_a_malformed_order_names_its_field(api, change, field):
    response = api.post("orders", ORDER | change)
    assert (response.status_code, list(response.json()["errors"])) == (400, [field])


@pytest.mark.parametrize(
    ("body", "status"),
    [("{", 400), ("[1]", 400), ("[" * 60_000, 400), (" " * 70_000, 413)],
    ids=["broken", "list", "deep", "large"],
)
def test_a_body_that_is_no_order_is_refused(api, body, status):
    assert api.post("orders", body).json()["status"] == status


@pytest.mark.parametrize("amount", ["0", "-1", "1.5", "50.000", "50,000", "1" + "0" * 15, None, True])
def test_an_amount_that_is_not_plain_dong_is_refused(api, amount):
    response = api.post("withdrawals", {"amount": amount}, headers={"Idempotency-Key": "k"})
    assert list(response.json()["errors"]) == ["amount"]


def test_a_withdrawal_needs_a_key_and_can_be_taken_back(api):
    assert list(api.post("withdrawals", {"amount": "5"}).json()["errors"]) == ["Idempotency-Key"]
    held = api.post("withdrawals", {"amount": "5"}, headers={"Idempotency-Key": "k"})
    assert (held.status_code, api.get("account").json()["withdrawable"]) == (201, "99999995")
    assert api.delete(f"withdrawals/{held.json()['id']}").json()["status"] == "released"


def test_lists_page_by_cursor_newest_first(world, account, api):
    for amount in (1, 2):
        world.deposit(account, amount)
    first = api.get("ledger", {"limit": 2}).json()
    second = api.get(first["next"].split("/api/v1/")[1]).json()
    assert [each["amount"] for each in first["results"] + second["results"]] == ["2", "1", "100000000"]
    assert second["next"] is None


def test_any_month_of_a_product_is_described(api):
    listed = {
        "tick_size": "0.25",
        "tick_value": "12.5",
        "phase": "open",
        "band": {"low": "420.00", "high": "480.00"},
    }
    assert part(api.get(f"contracts/{CORN}").json(), listed)
    past = {"listed": False, "first_notice": "2018-08-31", "last_trading": "2018-09-14", "band": None}
    assert part(api.get("contracts/ZCEU18").json(), past)
    assert [quote["contract"] for quote in api.get("quotes").json()["results"]] == [CORN]
    assert (
        CORN
        in next(each for each in api.get("products").json()["results"] if each["code"] == "ZCE")["contracts"]
    )


@pytest.mark.parametrize(
    "path",
    [
        "contracts/ZCEF25",
        "statements/2025-05-20",
        "statements/2025-02-30",
        "orders/",
        "orders?cursor=cD1hYmM=" + "9" * 30,
    ],
)
def test_what_does_not_exist_is_a_problem_too(api, path):
    assert api.get(path).json()["code"] == "not_found"


def test_pairs_closing_and_cancelling_all(world, account, api):
    world.trade(account, 2)
    profit = ORDER | {"side": "sell", "limit_price": "460"}
    loss = profit | {"client_order_id": "b", "type": "stop", "limit_price": None, "stop_price": "445"}
    assert (
        "1: stop_price"
        in api.post("orders/oco", {"orders": [profit, loss | {"stop_price": "x"}]}).json()["detail"]
    )
    first, second = api.post("orders/oco", {"orders": [profit, loss]}).json()["results"]
    assert (first["partner"], second["partner"]) == (second["id"], first["id"])
    assert [order["status"] for order in api.post("orders/cancel-all").json()["results"]] == ["cancelled"] * 2
    steps = api.get(f"orders/{first['id']}/steps").json()["results"]
    assert [step["status"] for step in steps] == ["cancelled", "pending"]
    for path, key in ((f"positions/{CORN}/close", "c"), ("positions/flatten", "d")):
        (closing,) = api.post(path, {"client_order_id": key}).json()["results"]
        assert part(closing, {"side": "sell", "type": "market", "quantity": 2})
    assert len(world.send()) == 1


def test_the_lists_of_the_screens_first_load_come_compressed(world):
    account = world.customer()
    for _ in range(2):  # A short answer is not worth compressing.
        world.trade(account, 1)
    api = world.api(account.customer.user)
    for path in ("orders", "fills", "notices", "products"):
        packed = api.get(path, HTTP_ACCEPT_ENCODING="gzip")
        assert json.loads(gzip.decompress(packed.content))["results"] == api.get(path).json()["results"]
