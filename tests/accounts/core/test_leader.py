from threading import Event, Thread

from django.db import connection

from accounts.core.leader import lead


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
