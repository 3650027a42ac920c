"""The comparisons with the release notice each kind of break, and let additions pass."""

from copy import deepcopy
from functools import reduce

import pytest

from tests.released.compatibility import answer_breaks, command_breaks, row_breaks, schema_breaks, takes
from tests.released.release import INTERFACE, SCHEMA

GONE = object()
ORDER, NEW_ORDER = "components|OrderShape", "components|NewOrderShapeRequest"
PAGE_SIZE = {"name": "limit", "in": "query", "schema": {"type": "integer", "minimum": 1}}


def changed(original, path, value):
    *parents, last = path.split("|")
    copy = deepcopy(original)
    parent = reduce(dict.__getitem__, parents, copy)
    if value is GONE:
        del parent[last]
    else:
        parent[last] = value
    return copy


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        ("operations|DELETE /api/v1/orders/{id}", GONE, "DELETE /api/v1/orders/{id}: gone"),
        ("operations|POST /api/v1/orders|responses|201", GONE, "POST /api/v1/orders.201: gone"),
        ("operations|GET /api/v1/fills|parameters", [PAGE_SIZE], "GET /api/v1/fills.cursor in query: gone"),
        (
            "operations|GET /api/v1/fills|parameters",
            [PAGE_SIZE | {"required": True}],
            "GET /api/v1/fills.limit in query: now required",
        ),
        ("operations|GET /api/v1/fills|security", [], "GET /api/v1/fills: a way to sign in is gone"),
        (ORDER, GONE, "OrderShape: gone"),
        (f"{ORDER}|properties|side", GONE, "OrderShape.side: gone"),
        (f"{ORDER}|properties|side|enum", ["buy"], "OrderShape.side: sell is gone"),
        (f"{ORDER}|properties|quantity|type", "string", "OrderShape.quantity: another type"),
        (f"{ORDER}|properties|quantity|nullable", True, "OrderShape.quantity: may now be null"),
        (f"{ORDER}|required", [], "OrderShape.id: may now be missing"),
        (f"{NEW_ORDER}|required", ["trail"], "NewOrderShapeRequest.trail: now required"),
        (f"{NEW_ORDER}|properties|quantity|maximum", 10, "NewOrderShapeRequest.quantity: another maximum"),
        (
            f"{NEW_ORDER}|properties|stop_price|nullable",
            GONE,
            "NewOrderShapeRequest.stop_price: no longer takes null",
        ),
    ],
)
def test_a_break_of_the_schema_is_named(path, value, expected):
    assert expected in schema_breaks(SCHEMA, changed(SCHEMA, path, value))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (f"{ORDER}|properties|trail", {"type": "string"}),
        (f"{ORDER}|properties|side|enum", ["buy", "sell", "other"]),
        (f"{NEW_ORDER}|required", []),
        (f"{NEW_ORDER}|properties|quantity|maximum", GONE),
    ],
)
def test_an_addition_to_the_schema_passes(path, value):
    assert schema_breaks(SCHEMA, changed(SCHEMA, path, value)) == []


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        ("portal backup", GONE, "portal backup: gone"),
        ("portal demo|takes", ["--data"], "portal demo --still: gone"),
        ("portal run|takes", ["role"], "portal run role=gateway: gone"),
        ("portal demo|requires", ["--port"], "portal demo --port: now required"),
    ],
)
def test_a_break_of_a_command_is_named(path, value, expected):
    commands = INTERFACE["commands"]
    assert expected in command_breaks(commands, changed(commands, path, value))


@pytest.mark.parametrize(
    ("function", "is_compatible"),
    [
        (lambda account, lots=1, *, by, note="": None, True),
        (lambda account, lots=1, more=0, *, by=None, note="", other=0: None, True),
        (lambda account, lots=1, *, by: None, False),
        (lambda account, lots, *, by, note="": None, False),
        (lambda account, lots=1, *, by, note: None, False),
        (lambda account, lots=1, *, by, other, note="": None, False),
        (lambda account, quantity=1, *, by, note="": None, False),
        (lambda lots, account=1, *, by, note="": None, False),
        (lambda *, account, lots=1, by, note="": None, False),
    ],
)
def test_a_function_must_take_every_released_call(function, is_compatible):
    assert takes(function, "account, lots=, *, by, note=") is is_compatible


def test_an_answer_may_gain_fields_and_be_reworded_but_keeps_its_values():
    def breaks(**changes):
        old = {"balance": "100", "text": "Pay 1,000 now", "results": [{"id": 1}]}
        return list(answer_breaks("it", old, old | changes))

    assert breaks(more=1, text="Please pay 1,000") == []
    assert breaks(balance="101") == ["it.balance: '100' is now '101'"]
    assert breaks(text="Pay 2,000 now") == ["it.text: 'Pay 1,000 now' is now 'Pay 2,000 now'"]
    assert breaks(results=[{}]) == ["it.results[0].id: gone"]
    assert breaks(results=[]) == ["it.results: [{'id': 1}] is now []"]


def test_a_table_may_gain_rows_and_columns_but_keeps_its_values():
    def breaks(*rows):
        old = [{"id": 1, "cash": 5}, {"id": 2, "cash": 6}]
        return list(row_breaks({"t": old}, {"t": [{"id": id, "cash": cash, "new": 0} for id, cash in rows]}))

    assert breaks((1, 5), (2, 6), (3, 7)) == []
    assert breaks((1, 5), (2, 7)) == ["t.cash: changed"]
    assert breaks((1, 6), (2, 5)) == ["t: a row is gone"]
    assert breaks((1, 5)) == ["t.id: changed", "t.cash: changed", "t: a row is gone"]
    assert list(row_breaks({"t": []}, {})) == ["t: gone"]
