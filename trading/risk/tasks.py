from celery import shared_task

from accounts.core.leader import alone
from trading.risk import expiry


@shared_task
def sweep_expiries() -> None:
    """Not in the risk role, where reminding a month's holders would hold up margin calls."""
    alone("expiry", expiry.sweep)
