from celery import shared_task

from accounts.core.db.advisory_locks import run_unless_locked
from trading.earning.totals import sum_closed_days


@shared_task
def sum_days() -> None:
    run_unless_locked("day totals", sum_closed_days)
