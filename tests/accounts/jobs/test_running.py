from datetime import timedelta

import pytest
from django.contrib.auth.models import Permission
from django.db import OperationalError
from django.db.models import F
from django.utils import timezone, translation

from accounts.controls.models import AuditEvent
from accounts.core import progress
from accounts.core.redis import bus
from accounts.jobs import recovery, running, selectors, services, tasks
from accounts.jobs.models import Job
from accounts.users.models import User
from tests.support.jobs import lose_worker
from tests.support.world import race, refusal_of


def add_login(job):
    User.objects.create(username=f"{job.arguments['name']}{job.attempts}")
    if job.arguments["name"] == "faulty":
        raise KeyError("secret")
    if job.arguments["name"] == "cut":
        raise OperationalError("the connection has ended")
    if job.arguments["name"] == "frozen" and job.attempts == 1:
        race(lambda: (lose_worker(), running.run_next()))
    return running.Result(message=f"Attempt {job.attempts}")


def count_until_superseded(job):
    """Goes on only once the heartbeat has stored its progress, and then until it is told to stop."""
    for step in progress.counted(range(10**9)):
        while step == 7 and not race(Job.objects.filter(done=7).exists)[0]:
            pass
        if step == 7:
            race(lambda: Job.objects.update(attempts=2))


@pytest.fixture(autouse=True)
def _in_english():
    with translation.override("en"):
        yield


def start(by, name="new"):
    return services.start(work=add_login, arguments={"name": name}, title=name, by=by)


def logins():
    return set(User.objects.exclude(username__in=["staff", "clerk"]).values_list("username", flat=True))


def outcome(job):
    job.refresh_from_db()
    return job.status, job.message


def test_a_double_click_and_a_repeated_task_do_the_work_once_in_its_authors_name(committed):
    first, second = race(*[lambda: start(committed.staff)] * 2)
    assert (first, bus.client().llen("jobs")) == (second, 1)

    assert sorted(race(*[running.run_next] * 3)) == [False, False, True]

    assert (outcome(first), logins()) == (("done", "Attempt 1"), {"new1"})
    assert AuditEvent.objects.get(subject="login", name="new1").by == committed.staff


def test_a_job_whose_message_was_lost_with_redis_is_woken_by_the_sweep(world):
    start(world.staff)
    tasks.sweep()
    assert bus.client().llen("jobs") == 1


def test_a_worker_that_was_taken_for_dead_and_wakes_rolls_its_work_back(committed):
    job = start(committed.staff, "frozen")
    running.run_next()
    assert (outcome(job), logins()) == (("done", "Attempt 2"), {"frozen2"})


def test_progress_is_seen_during_the_works_transaction_and_a_superseded_attempt_stops(committed, monkeypatch):
    monkeypatch.setattr(running, "HEARTBEAT_SECONDS", 0.01)
    services.start(work=count_until_superseded, arguments={}, title="Count", by=committed.staff)
    running.run_next()
    assert Job.objects.values_list("status", "attempts", "total").get() == ("running", 2, 10**9)


def test_a_job_that_keeps_losing_its_worker_fails_and_says_why(world):
    job = start(world.staff, "cut")
    for _ in range(recovery.MOST_ATTEMPTS):
        assert running.run_next()
        lose_worker()

    status, message = outcome(job)
    assert (status, running.run_next(), logins()) == ("failed", False, set())
    assert ("each of the three times" in message, message.endswith("Nothing was changed.")) == (True, True)
    assert AuditEvent.objects.get(subject="act", verb="refused").by == world.staff


def test_jobs_that_lost_one_worker_are_taken_up_one_at_a_time(world):
    killer, innocent = start(world.staff, "cut"), start(world.staff)
    Job.objects.update(status="running", attempts=1)
    for _ in range(3):
        lose_worker()
        assert (running.run_next(), running.run_next()) == (True, False)
    assert (outcome(killer)[0], outcome(innocent)) == ("failed", ("done", "Attempt 2"))


def test_a_job_with_a_heartbeat_is_left_alone(world):
    job = start(world.staff)
    Job.objects.update(status="running", attempts=1, heartbeat_at=timezone.now())
    recovery.recover()
    assert outcome(job) == ("running", "")


def test_a_fault_changes_nothing_and_is_not_tried_again(world, caplog):
    job = start(world.staff, "faulty")
    running.run_next()
    status, message = outcome(job)
    assert (status, logins(), "secret" in message, "secret" in caplog.text) == ("failed", set(), False, True)


@pytest.mark.parametrize(("status", "told"), [("queued", "No worker took"), ("running", "stopped after")])
def test_a_job_is_given_up_after_an_hour_and_deleted_a_day_later(world, status, told):
    job, now = start(world.staff), timezone.now()
    Job.objects.update(status=status, heartbeat_at=now, changed_at=now - timedelta(minutes=61))
    recovery.recover()
    assert (outcome(job)[0], told in job.message) == ("failed", True)

    Job.objects.update(changed_at=F("changed_at") - timedelta(hours=25))
    assert not selectors.own(world.staff)
    recovery.recover()
    assert not Job.objects.exists()


@pytest.mark.parametrize("loss", ["login", "permission"])
def test_a_job_does_not_run_for_an_author_who_has_lost_a_right(world, loss):
    clerk = User.objects.create(username="clerk", is_staff=True)
    clerk.user_permissions.add(Permission.objects.get(codename="add_deposit"))
    job = start(clerk)
    User.objects.update(is_active=False) if loss == "login" else clerk.user_permissions.clear()
    running.run_next()
    assert (outcome(job)[0], "rights have changed" in job.message, logins()) == ("failed", True, set())


def test_a_login_has_few_jobs_at_once_and_cancels_only_one_that_has_not_begun(world):
    first, second, *_ = (start(world.staff, f"job{n}") for n in range(services.MOST_ACTIVE))
    assert refusal_of(start, world.staff).code == "too_many_jobs"

    services.cancel(job_id=first.id, by=world.staff)
    running.run_next()

    assert refusal_of(services.cancel, job_id=second.id, by=world.staff).code == "job_begun"
    assert (outcome(first)[0], logins()) == ("cancelled", {"job11"})
