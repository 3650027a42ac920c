import logging

from celery import shared_task

from accounts.core.db.advisory_locks import run_unless_locked
from trading.settlement.day_close import close_due_days

log = logging.getLogger(__name__)


@shared_task
def close() -> None:
    run_unless_locked("day close", _close)


def _close() -> None:
    if waiting := close_due_days():
        log.warning("The close of %s waits for the prices of %s", waiting, ", ".join(waiting.missing_prices))
