import os
import socket
from datetime import timedelta
from threading import Event

from django.test import Client
from django.utils import timezone

from accounts.core import clock
from accounts.customers.locking import locked
from accounts.notices import kinds
from accounts.notices.models import Delivery
from accounts.notices.services import notify
from portal.celery import PresentScheduler, app
from portal.queues import QUEUES, ROUTES, Queue
from portal.stack.children import Child, stop_all
from portal.worker_pool import Lane
from tests.support.demo import PORTAL, eventually
from trading.settlement import tasks as settlement
from trading.settlement.day_close import first_open_day


def call(account):
    with locked(account.id) as held:
        notify(held, kinds.MARGIN_CALL, ratio=90, amount=1, due=clock.now() + timedelta(days=1))


def test_a_provider_that_hangs_delays_no_mail_and_no_day_close_and_healthz_names_it(
    committed, settings, tmp_path
):
    accounts = [committed.customer() for _ in range(3)]
    silent = socket.create_server(("127.0.0.1", 0))
    settings.NOTICE_WEBHOOK_URL = f"http://127.0.0.1:{silent.getsockname()[1]}/"
    env = {"PORTAL_NOTICE_WEBHOOK_URL": settings.NOTICE_WEBHOOK_URL, "PORTAL_NOTICE_WEBHOOK_SECRET": "s" * 32}
    worker = Child("worker", [*PORTAL, "run", "worker"], home=tmp_path, env=os.environ | env)
    mails, hooks = (Delivery.objects.filter(channel=each) for each in ("email", "webhook"))
    worker.start()
    try:
        with silent:
            for account in accounts * 10:
                call(account)
            eventually(lambda: not mails.filter(sent_at=None).exists(), 90)
            day = first_open_day()
            committed.at("2025-05-21T10:00+07:00")
            settlement.close.delay()
            call(accounts[0])
            eventually(lambda: not mails.filter(sent_at=None).exists() and first_open_day() > day)
            assert hooks.filter(attempts=0).count() > 25
        eventually(lambda: "queue:webhook.urgent" in Client().get("/healthz").json()["down"])
        assert "queue:email.urgent" not in Client().get("/healthz").json()["down"]
        assert hooks.filter(attempts=0, due_at__lt=timezone.now()).count() > 20  # They are being skipped.
    finally:
        stop_all([worker])


def test_a_queue_is_late_while_a_task_waits_and_holds_each_task_once():
    lane, running, go_on, ran = Lane("test", Queue(threads=1, late_seconds=0)), Event(), Event(), []
    lane.submit("sweep", lambda: (running.set(), go_on.wait(30)))
    assert running.wait(30)
    assert not lane.is_late
    assert [lane.submit("sweep", lambda: ran.append(True)) for _ in range(2)] == [True, False]
    assert lane.is_late
    go_on.set()
    lane.threads.shutdown()
    assert (ran, lane.is_late) == ([True], False)


def test_every_route_names_a_task_and_a_queue():
    app.loader.import_default_modules()
    for task, queue in ROUTES.items():
        assert queue in QUEUES
        assert any(name.startswith(task.removesuffix("*")) for name in app.tasks), task


def test_scheduled_tasks_start_at_different_moments_and_none_later_than_its_period(settings):
    entries = PresentScheduler(app).schedule.values()
    waits = {entry.name: entry.is_due().next for entry in entries}
    assert all(waits[name] <= each["schedule"] for name, each in settings.CELERY_BEAT_SCHEDULE.items())
    fives = sorted(
        waits[name] for name, each in settings.CELERY_BEAT_SCHEDULE.items() if each["schedule"] == 5
    )
    assert fives[-1] - fives[0] > 2
