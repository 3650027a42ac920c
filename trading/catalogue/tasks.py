from celery import shared_task

from accounts.core.db.advisory_locks import run_unless_locked
from trading.catalogue import increases


@shared_task
def tell_of_margin_increases() -> None:
    run_unless_locked("margin increases", increases.tell_holders)
