from celery import shared_task

from accounts.core.db.advisory_locks import run_unless_locked
from trading.fees import charges, plans


@shared_task
def sweep() -> None:
    run_unless_locked("monthly charges", charges.post_due_charges)
    plans.tell_of_new_rates()
