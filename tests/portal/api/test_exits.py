import pytest

from tests.support.market import Market
from tests.support.world import CORN
from trading.orders.exits import trailing

EXITS = f"positions/{CORN}/exits"
ORDER = {"client_order_id": "a", "contract": CORN, "side": "buy", "type": "market", "quantity": 1}


@pytest.fixture
def market(world):
    market = Market(world)
    yield market
    market.store.close()


@pytest.fixture
def account(world):
    return world.customer(10**10)


@pytest.fixture
def api(world, account):
    return world.api(account.customer.user)


def test_exits_are_set_changed_and_cleared_in_one_step(market, account, api):
    market.place(account, 4)
    ids = set()
    for body, resting in (
        ({"take_profit": "460", "stop_loss": "440"}, [("limit", -4, 460), ("stop", -4, 440)]),
        ({"take_profit": "460", "stop_loss": "440"}, [("limit", -4, 460), ("stop", -4, 440)]),
        ({"take_profit": "465", "stop_loss": "445"}, [("limit", -4, 465), ("stop", -4, 445)]),
        ({"take_profit": None, "stop_loss": "445"}, [("stop", -4, 445)]),
        ({}, []),
    ):
        ids |= {order["id"] for order in api.put(EXITS, body).json()["results"]}
        market.settle()
        assert market.resting(account) == resting
    assert len(ids) == 2


def test_exits_grow_to_the_position_replace_several_and_cancel_each_other(world, market, account, api):
    market.place(account, 2)
    api.put(EXITS, {"take_profit": "460", "stop_loss": "440"})
    market.place(account, 2)
    market.place(account, -1, "470")
    api.put(EXITS, {"take_profit": "455", "stop_loss": "440"})
    market.settle()
    assert market.resting(account) == [("limit", -4, 455), ("stop", -4, 440)]

    market.place(account, 1)
    market.move("455")
    assert (world.positions(account), market.resting(account)) == ({CORN: 1}, [])


@pytest.mark.parametrize(("lots", "limit", "stop"), [(2, 455.5, 446.5), (-2, 444.5, 453.5)])
def test_exits_by_distance_and_by_money_round_in_the_customers_favour(
    market, account, api, lots, limit, stop
):
    """Two lots move 2,610,000 a cent, so 10,000,000 is 3.83 cents."""
    market.place(account, lots)
    api.put(EXITS, {"take_profit_distance": "5.1", "stop_loss_amount": "10000000"})
    market.settle()
    assert market.resting(account) == [("limit", -lots, limit), ("stop", -lots, stop)]


def test_a_position_past_the_order_limit_gets_several_pairs(market, account, api):
    for lots in (100, 20):
        market.place(account, lots)
    for stop in (440, 441):
        api.put(EXITS, {"stop_loss": str(stop)})
        market.settle()
        assert market.resting(account) == [("stop", -100, stop), ("stop", -20, stop)]


@pytest.mark.parametrize(
    ("body", "status", "word"),
    [
        ({"stop_loss": "455"}, 422, "stop_side"),
        ({"stop_loss": "445", "take_profit": "449"}, 422, "take_profit_side"),
        ({"stop_loss": "440.1"}, 422, "off_tick"),
        ({"stop_los": "445"}, 400, "stop_los"),
        ({"stop_loss": "445", "stop_loss_distance": "5"}, 400, "only one"),
        ({"stop_loss_distance": "0"}, 400, "above zero"),
    ],
)
def test_a_refusal_leaves_the_exits_as_they_were(market, account, api, body, status, word):
    market.place(account, 2)
    api.put(EXITS, {"stop_loss": "440"})
    market.settle()
    answer = api.put(EXITS, body)
    market.settle()
    assert (answer.status_code, word in answer.text, market.resting(account)) == (
        status,
        True,
        [("stop", -2, 440)],
    )


def test_a_part_is_closed_and_the_exits_follow(world, market, account, api):
    assert api.put(EXITS, {"stop_loss": "440"}).json()["code"] == "no_position"
    market.place(account, 5)
    api.put(EXITS, {"take_profit": "460", "stop_loss": "440"})
    market.settle()
    close = f"positions/{CORN}/close"
    assert api.post(close, {"client_order_id": "c", "quantity": 6}).json()["code"] == "more_than_held"
    assert api.post(close, {"client_order_id": "c", "quantity": 2}).status_code == 201
    assert api.put(EXITS, {}).json()["code"] == "being_closed"
    market.settle()
    assert (world.positions(account), market.resting(account)) == (
        {CORN: 3},
        [("limit", -3, 460), ("stop", -3, 440)],
    )


def test_the_answer_names_each_field_that_was_ignored(api):
    assert "ignored_fields" not in api.post("orders", ORDER).json()
    answer = api.post("orders", ORDER | {"client_order_id": "b", "stop_los": "440"})
    assert (answer.status_code, answer.json()["ignored_fields"]) == (201, ["stop_los"])
    assert api.post("orders/preview", ORDER | {"lots": 2}).json()["ignored_fields"] == ["lots"]

    buy = ORDER | {"client_order_id": "c", "type": "limit", "limit_price": "440"}
    sell = buy | {"client_order_id": "d", "side": "sell", "limit_price": "460", "tif": "gtc"}
    assert api.post("orders/oco", {"orders": [buy, sell]}).json()["ignored_fields"] == ["orders.1.tif"]


@pytest.mark.parametrize(("price", "codes"), [("440", []), ("452", []), ("470", ["far_through_market"])])
def test_the_preview_warns_of_a_limit_far_through_the_market(api, price, codes):
    preview = api.post("orders/preview", ORDER | {"type": "limit", "limit_price": price}).json()
    assert [warning["code"] for warning in preview["warnings"]] == codes


def test_a_stop_loss_beyond_the_band_replaces_the_one_at_the_exchange_and_waits(market, account, api):
    market.place(account, 2)
    for price in ("440", "400", "400"):
        (stop,) = api.put(EXITS, {"stop_loss": price}).json()["results"]
        market.settle()
    assert (stop["status"], stop["waits_for"], market.resting(account)) == ("waiting", "band", [])
    assert account.order_set.filter(type="stop").count() == 2


def test_a_positions_trailing_stop_is_not_moved_back_by_a_repeat(market, account, api):
    market.place(account, -2)
    for price in ("450", "440", "443"):
        market.move(price)
        trailing.sweep()
        (stop,) = api.put(EXITS, {"trail": "5"}).json()["results"]
        market.settle()
    assert (stop["trail"], market.resting(account)) == ("5.00", [("stop", 2, 445)])

    api.put(EXITS, {"stop_loss": "445"})
    market.move("430")
    trailing.sweep()
    market.settle()
    assert market.resting(account) == [("stop", 2, 445)]


@pytest.mark.parametrize(
    ("given", "answer"),
    [
        ({"type": "stop", "trail": "5"}, (201, "455.00")),
        ({"type": "stop", "trail": "5", "stop_price": "452"}, (201, "452.00")),
        ({"type": "stop", "trail": "5.1"}, (422, None)),
        ({"type": "stop", "trail": "-5"}, (400, None)),
        ({"trail": "5"}, (400, None)),
    ],
)
def test_only_a_stop_trails_and_it_needs_no_stop_price(api, given, answer):
    for _ in range(2):
        placed = api.post("orders", ORDER | given)
        assert (placed.status_code, placed.json().get("stop_price")) == answer


def test_a_position_is_reversed_once(world, market, account, api):
    market.place(account, 3)
    api.put(EXITS, {"stop_loss": "440"})
    for _ in range(2):
        assert api.post(f"positions/{CORN}/reverse", {"client_order_id": "r"}).status_code == 201
        market.settle()
    assert (world.positions(account), market.resting(account)) == ({CORN: -3}, [])


def test_a_reversal_opens_nothing_if_the_close_leaves_lots(world, market, account, api):
    market.place(account, 3)
    api.put(EXITS, {"stop_loss": "440"})
    market.depth[:] = [1]
    api.post(f"positions/{CORN}/reverse", {"client_order_id": "r"})
    market.settle()
    assert (world.positions(account), market.resting(account)) == ({CORN: 2}, [("stop", -2, 440)])
    assert "not_closed" in [notice.because for notice in world.notices(account, "order_ended")]


def test_a_reversal_that_could_not_open_closes_nothing(world, market):
    account = world.customer(100_000_000)
    market.place(account, 2)
    market.move("435")
    answer = world.api(account.customer.user).post(f"positions/{CORN}/reverse", {"client_order_id": "r"})
    assert (answer.json()["code"], world.send()) == ("close_only", [])


def test_an_order_is_queued_while_the_market_is_shut(world, api):
    world.at("2025-05-20T20:00+07:00")
    assert api.post("orders/preview", ORDER | {"queue": True}).json()["max_quantity"] == 100
    order = api.post("orders", ORDER | {"queue": True}).json()
    assert (order["status"], order["waits_for"]) == ("waiting", "open")
    assert api.get("orders?open=true").json()["results"] == [order]
