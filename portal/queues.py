"""Celery's queues. Each has threads of its own in every worker, so that none can hold up another."""

from typing import NamedTuple

from accounts.core.redis import presence
from accounts.notices.channels import Channel


class Queue(NamedTuple):
    threads: int
    late_seconds: float
    """`/healthz` names the queue once a task has waited this long for a thread."""


QUEUES = {
    "margin_calls": Queue(threads=1, late_seconds=30),
    "expiry": Queue(threads=1, late_seconds=120),
    "day_close": Queue(threads=1, late_seconds=900),
    "orders": Queue(threads=2, late_seconds=30),
    "alarms": Queue(threads=2, late_seconds=60),
    "alarms.email": Queue(threads=2, late_seconds=60),
    "jobs": Queue(threads=2, late_seconds=900),
    "announcements": Queue(threads=1, late_seconds=900),
    "default": Queue(threads=2, late_seconds=60),
    **{channel.queue(urgent=True): Queue(threads=2, late_seconds=60) for channel in Channel},
    **{channel.queue(urgent=False): Queue(threads=2, late_seconds=300) for channel in Channel},
}

ROUTES = {
    "accounts.jobs.tasks.run": "jobs",
    "accounts.notices.tasks.sweep": "margin_calls",
    "accounts.onboarding.tasks.tell": "email",
    "accounts.users.tasks.send_link": "email",
    "portal.alarms.tasks.sweep": "alarms",
    "portal.sandbox.tasks.*": "jobs",
    "trading.catalogue.tasks.*": "jobs",
    "trading.charts.tasks.*": "jobs",
    "trading.earning.tasks.*": "jobs",
    "trading.fees.tasks.*": "jobs",
    "trading.orders.tasks.*": "orders",
    "trading.outreach.tasks.*": "announcements",
    "trading.risk.tasks.sweep_expiries": "expiry",
    "trading.settlement.tasks.close": "day_close",
}
"""The queue of each task, by name. Any other goes to "default". Long work belongs in "jobs"."""


def mark_late(name: str) -> None:
    presence.mark(f"late:{name}")


def late() -> set[str]:
    """The queues that a worker has lately found late."""
    return {mark.removeprefix("late:") for mark in presence.marked(*(f"late:{name}" for name in QUEUES))}
