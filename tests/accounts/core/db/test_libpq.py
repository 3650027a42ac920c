from decimal import Decimal

import pytest
from django.db import DataError, OperationalError, connection, transaction

from accounts.core.db.libpq import execute
from accounts.core.db.prepared import Combined, Prepared
from accounts.users.models import User
from trading.positions.models import Position


def test_a_statement_belongs_to_the_transaction_that_it_opens(committed):
    rename = "UPDATE users_user SET first_name = $1"
    with transaction.atomic():
        execute(rename, ["kept"])
    with transaction.atomic():
        execute(rename, ["undone"])
        transaction.set_rollback(True)
    assert execute("SELECT first_name FROM users_user") == [("kept",)]
    execute(rename, ["it's {text}, $1"])
    assert User.objects.get().first_name == "it's {text}, $1"


def test_errors_are_djangos(committed):
    with pytest.raises(DataError):
        execute("SELECT 1 / $1::int", [0])
    with pytest.raises(OperationalError):
        execute("SELECT pg_terminate_backend(pg_backend_pid())")
    connection.close()


def test_a_pooled_connection_whose_server_has_gone_is_replaced(committed):
    with connection.pool.connection() as other:
        pid = other.info.backend_pid
    assert execute("SELECT pg_terminate_backend($1, 5000)", [pid]) == [(True,)]
    for _ in range(connection.pool.max_size + 1):
        connection.close()
        assert execute("SELECT pg_backend_pid()") != [(pid,)]


def test_numbers_read_together_stay_exact(world):
    cost = Decimal("123456789012345678.00000001")
    Position.objects.create(account=world.customer(), contract="X", lots=1, cost=cost)
    costs = Prepared(lambda: Position.objects.values_list("lots", "cost"))
    assert Combined(costs, Prepared(lambda: Position.objects.filter(lots=2).values_list("id")))() == [
        [(1, cost)],
        [],
    ]


@pytest.mark.parametrize(
    "words", [["a1", "NULL", ""], ["Việt"], ['a","b', "c\\", "{d}"], ["a", None], [], [""]], ids=str
)
def test_a_list_of_words_arrives_as_it_was_given(db, words):
    assert execute("SELECT $1::text[]", [words]) == [(words,)]


def test_a_list_of_ids_arrives_as_it_was_given(db):
    assert execute("SELECT $1::bigint[], $2::bool[]", [[-1, 2**62], [True]]) == [([-1, 2**62], [True])]
