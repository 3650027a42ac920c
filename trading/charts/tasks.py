from celery import shared_task

from trading.charts import bars, invented


@shared_task
def forget_old_bars() -> None:
    bars.forget_old()


@shared_task
def invent_history() -> None:
    invented.invent_history()
