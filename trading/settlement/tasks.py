import logging
from contextlib import suppress

from celery import shared_task
from kombu.exceptions import OperationalError

from accounts.core.db.advisory_locks import run_unless_locked
from trading.settlement.day_close import close_due_days, first_open_day
from trading.settlement.endings import apply_final_prices
from trading.settlement.restating.steps import finish_restatements

log = logging.getLogger(__name__)


@shared_task
def close() -> None:
    run_unless_locked("day close", _close)


def close_soon() -> None:
    with suppress(OperationalError):  # The schedule runs it in any case.
        close.delay()


def _close() -> None:
    """One job does all three, so that no close reads a price or a statement that is being replaced."""
    finish_restatements()
    apply_final_prices(first_open_day())
    if waiting := close_due_days():
        log.warning("The close of %s waits for the prices of %s", waiting, ", ".join(waiting.missing_prices))
