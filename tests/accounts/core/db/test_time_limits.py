import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import psycopg
import pytest
from django.db import Error, OperationalError, connection, transaction

from accounts.core.db import advisory_locks, libpq, watchdog
from accounts.core.db.heartbeat import Heartbeat, process_name
from accounts.core.db.watchdog import Limits, Watchdog
from accounts.users.models import User
from tests.support.demo import eventually
from tests.support.network import frozen


def by_cursor(sql):
    with connection.cursor() as cursor:
        cursor.execute(sql)
        return cursor.fetchall()


@pytest.fixture
def watched(committed, monkeypatch):
    def watch(**limits):
        monkeypatch.setattr(watchdog, "current", Watchdog(limits=Limits(**limits)))
        watchdog.current.start(connection.get_connection_params)

    yield watch
    watchdog.current.stop()
    connection.close()


def parameters(name=""):
    return connection.get_connection_params() | {"application_name": name, "autocommit": True}


def holder(name, key):
    made = psycopg.connect(**parameters(name))
    made.execute("SELECT pg_advisory_lock(%s)", [key])
    return made


@pytest.fixture
def ended(committed):
    with closing(Heartbeat(parameters(), patience_seconds=10)) as heartbeat:
        yield lambda: heartbeat.beat(end_frozen=True).ended


def test_a_long_statement_is_left_alone_while_the_server_works_on_it(watched):
    watched(patience_seconds=2)
    assert libpq.execute("SELECT 1 FROM pg_sleep(3)") == [(1,)]


def test_a_statement_past_the_roles_limit_is_given_up_and_the_server_drops_it(watched):
    watched(statement_seconds=0.1)
    [(pid,)] = by_cursor("SELECT pg_backend_pid()")
    with pytest.raises(OperationalError):
        by_cursor("SELECT pg_sleep(600)")
    watchdog.current.stop()
    connection.close()
    eventually(lambda: not by_cursor(f"SELECT FROM pg_stat_activity WHERE pid = {pid}"))


@pytest.mark.parametrize("run", [by_cursor, libpq.execute])
def test_a_call_that_a_frozen_server_process_never_reads_is_given_up(watched, run):
    watched(patience_seconds=1)
    [(pid,)] = run("SELECT pg_backend_pid()")
    with frozen(pid), pytest.raises(OperationalError):
        run("SELECT 'never prepared'")
    connection.close()
    assert run("SELECT 1") == [(1,)]


def test_a_frozen_role_loses_its_locks_but_a_busy_one_and_a_command_do_not(ended):
    busy = Watchdog("risk", Limits(frozen_seconds=2))
    silent = process_name(role="risk", token="silent", frozen_seconds=2)
    busy.start(lambda: parameters(busy.name))
    with holder(busy.name, 1) as leader, holder("", 2) as command, closing(holder(silent, 3)):
        try:
            deadline = time.monotonic() + 40
            while not by_cursor("SELECT pg_try_advisory_xact_lock(3)")[0][0]:
                assert time.monotonic() < deadline
                sum(number * number for number in range(500_000))  # The leader computes, and sends nothing.
                ended()
            assert [each.execute("SELECT 1").fetchone() for each in (leader, command)] == [(1,), (1,)]
        finally:
            busy.stop()


def test_a_frozen_role_that_keeps_another_waiting_is_ended_before_the_wait_is_refused(ended):
    name = process_name(role="web", token="silent", frozen_seconds=600)
    with closing(holder(name, 1)), ThreadPoolExecutor() as threads:
        waiter = threads.submit(holder, "", 1)
        assert eventually(ended) == {name}
        waiter.result().close()


def test_a_job_that_has_lost_its_lock_cannot_write(committed):
    def work():
        with suppress(Error), transaction.atomic():
            by_cursor("SELECT pg_terminate_backend(pg_backend_pid())")
        User.objects.create(username="late")

    with pytest.raises(Error):
        advisory_locks.run_unless_locked("day close", work)
    connection.close()
    assert not User.objects.filter(username="late").exists()
