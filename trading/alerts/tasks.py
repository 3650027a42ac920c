from celery import shared_task

from trading.alerts import services


@shared_task
def sweep() -> None:
    services.sweep()
