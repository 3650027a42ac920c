from celery import shared_task

from accounts.core.db.advisory_locks import run_unless_locked
from trading.orders.exits import trailing, waiting


@shared_task
def send_waiting_orders() -> None:
    run_unless_locked("waiting orders", waiting.sweep)


@shared_task
def move_trailing_stops() -> None:
    run_unless_locked("trailing stops", trailing.sweep)
