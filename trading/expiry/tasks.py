from celery import shared_task

from accounts.core.db.advisory_locks import run_unless_locked
from trading.expiry import close_outs


@shared_task(name="trading.risk.tasks.sweep_expiries")  # Its released name.
def sweep_expiries() -> None:
    """Not in the risk role, where reminding a month's holders would hold up margin calls."""
    run_unless_locked("expiry", close_outs.sweep)
