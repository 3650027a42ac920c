from contextlib import suppress
from threading import Event, Thread

from django.db import Error, connection, transaction

from accounts.core.db.leader import lead
from accounts.users.models import User


def candidate(stop, leading, work=None):
    def serve():
        leading.set()
        try:
            work() if work else stop.wait()
        finally:
            leading.clear()

    thread = Thread(target=lead, args=("test", stop, serve))
    thread.start()
    return thread


def test_a_standby_leads_only_once_the_leader_has_gone(committed):
    stops, leading = [Event(), Event()], [Event(), Event()]
    try:
        threads = [candidate(stops[0], leading[0])]
        assert leading[0].wait(10)
        threads.append(candidate(stops[1], leading[1]))
        assert not leading[1].wait(1)
        stops[0].set()
        assert leading[1].wait(10)
    finally:
        for stop in stops:
            stop.set()
    for thread in threads:
        thread.join()


def test_a_leader_that_loses_its_connection_starts_afresh(committed):
    stop, terms = Event(), []

    def work():
        terms.append(True)
        if len(terms) == 2:
            stop.set()
            return
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_terminate_backend(pg_backend_pid())")

    thread = candidate(stop, Event(), work)
    thread.join(10)
    stop.set()
    assert len(terms) == 2


def test_a_leader_that_overlooks_the_loss_gets_no_other_connection(committed):
    stop, written = Event(), []

    def work():
        stop.set()
        with suppress(Error), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SELECT pg_terminate_backend(pg_backend_pid())")
        written.append(User.objects.create(username="late"))

    candidate(stop, Event(), work).join(10)
    assert (stop.is_set(), written) == (True, [])
