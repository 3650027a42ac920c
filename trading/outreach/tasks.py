import time

from celery import shared_task

from trading.outreach import sending

RUN_SECONDS = 4
"""A little under the time between two scheduled runs."""


@shared_task
def send_announcements() -> None:
    ends = time.monotonic() + RUN_SECONDS
    while time.monotonic() < ends:
        if not (sending.post_batch() or sending.mail_batch()):
            return
