"""The fast paths give what the ORM gives. If an upgrade of Django or psycopg changes either, these fail."""

from datetime import timedelta
from decimal import Decimal

import pytest
from django.apps import apps
from django.core.exceptions import FieldDoesNotExist, FieldError
from django.db import connections
from django.db.models import F, Model, Sum
from django.db.models.base import ModelState
from knox.models import AuthToken

from accounts.core import clock
from accounts.core.db import bulk
from accounts.core.db.prepared import Combined, Prepared, among
from accounts.customers.models import Account
from accounts.notices.models import Notice
from tests.support.world import race, refusal_of
from trading.orders.models import Fill, Instruction, Order
from trading.positions.models import Position

OURS = [model for model in apps.get_models() if model.__module__.startswith(("accounts", "trading"))]
QUERIES = {
    "rows": lambda ids: Order.objects.filter(among("account", ids)).order_by("id"),
    "json": lambda ids: Position.objects.filter(among("account", ids)),
    "joined": lambda ids: (
        Instruction.objects.filter(among("order__account", ids))
        .select_related("order__account__customer", "order__partner")
        .order_by("id")
    ),
    "annotated": lambda ids: Account.objects.filter(among("id", ids)).annotate(owner=F("customer__name")),
    "deferred, with a missing reverse row": lambda ids: (
        AuthToken.objects.filter(among("user__customer__account", ids))
        .select_related("user", "device")
        .defer("created", "user__last_login")
    ),
    "tuples": lambda ids: Fill.objects.filter(among("account", ids)).values_list(
        "price", "time", "trade_date"
    ),
    "flat": lambda ids: Fill.objects.filter(among("account", ids)).values_list("price", flat=True),
    "sums": lambda ids: (
        Fill.objects.filter(among("account", ids)).values_list("contract").annotate(Sum("price"))
    ),
}


@pytest.fixture
def account(world):
    account = world.customer()
    world.trade(account, 2, "450.25")
    refusal_of(world.place, account, 100)
    AuthToken.objects.create(account.customer.user)
    return account


def inside(value, seen=()):
    """All that a row holds, with the type of each value, Django's own state included."""
    if isinstance(value, Model | ModelState):
        if any(value is each for each in seen):
            return "seen"
        held = {"fields_cache": {}, "db": None, "adding": True} if isinstance(value, ModelState) else {}
        return type(value), inside(held | vars(value), (*seen, value))
    if isinstance(value, dict):
        return {name: inside(each, seen) for name, each in value.items()}
    return [inside(each, seen) for each in value] if isinstance(value, list | tuple) else (type(value), value)


@pytest.mark.parametrize("name", QUERIES)
def test_a_prepared_query_reads_what_the_orm_reads(account, name):
    expected = list(QUERIES[name]([account.id]))
    assert expected
    assert inside(Prepared(QUERIES[name])([account.id])) == inside(expected)


def test_combined_queries_read_what_each_reads(account):
    queries = [QUERIES["flat"], QUERIES["sums"]]
    assert Combined(*map(Prepared, queries))([account.id]) == [list(each([account.id])) for each in queries]


@pytest.mark.parametrize("model", OURS)
def test_a_new_row_is_what_the_constructor_makes(model):
    varying = {f.attname: "x" for f in model._meta.concrete_fields if f.has_default() and callable(f.default)}
    generated = [f.attname for f in model._meta.concrete_fields if f.generated]
    made = bulk.new(model, **varying)
    for name in generated:
        del vars(made)[name]
    assert inside(made) == inside(model(**varying))


@pytest.mark.parametrize("model", [Order, Fill, Position, Notice])
def test_an_insert_stores_what_save_stores(account, model):
    for number, source in enumerate(list(model.objects.values())):
        own = {"client_order_id", "execution_id"} | ({"contract"} if model is Position else set())
        saved, inserted = (
            model(**source | {"id": None} | dict.fromkeys(own & source.keys(), f"{way}{number}"))
            for way in "ab"
        )
        saved.save()
        bulk.insert([inserted])
        same = [name for name in source if name not in {"id", *own}]
        first, second = model.objects.filter(id__in=[saved.id, inserted.id]).values(*same)
        assert (inside(second), inside(inserted._state)[1]["db"]) == (inside(first), (str, "default"))
        assert not inserted._state.adding


def test_an_update_stores_the_named_fields_and_no_other(account):
    order = Order.objects.earliest("id")
    before = Order.objects.values().get(id=order.id)
    changes = {
        "limit_price": Decimal("-37.63000001"),
        "time": clock.now() + timedelta(microseconds=1),
        "refusal": ["it's", {"đồng": '"1"'}],
        "placed_by_id": None,
    }
    vars(order).update(changes, quantity=99)
    bulk.update([order], "limit_price", "time", "refusal", "placed_by")
    assert Order.objects.values().get(id=order.id) == before | changes


def test_a_misspelt_field_is_an_error(account):
    with pytest.raises(FieldDoesNotExist, match="csah"):
        bulk.update([account], "version", "csah")
    with pytest.raises(TypeError, match="csah"):
        bulk.new(Account, csah=1)
    with pytest.raises(FieldError, match="csah"):
        Prepared(lambda ids: Account.objects.filter(among("csah", ids)))([1])


def test_each_thread_has_a_connection_of_its_own(committed):
    (other,) = race(lambda: connections["default"])
    assert other is not connections["default"]
