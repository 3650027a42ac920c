"""Applications with the same identity number form a queue: one is live, and the others wait behind it.

Refusing the second would reveal the first to a stranger, and would let a stranger's application block the
true owner's.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from django.db import transaction
from django.utils import timezone

from accounts.core import clock
from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.onboarding import reasons, tasks
from accounts.onboarding.models import Application, Step
from accounts.users.models import User


@contextmanager
def hold(id_number: str) -> Iterator[None]:
    """Lock an identity number for a transaction.

    At its end, if none is live, the oldest waiting goes live.
    """
    with transaction.atomic():
        lock_for_transaction(f"application {id_number}", busy=reasons.APPLICATION_BUSY)
        yield
        same = Application.objects.filter(id_number=id_number)
        if not same.filter(status__in=Application.LIVE).exists():
            oldest = same.filter(status=Application.Status.BEHIND).order_by("id")[:1]
            same.filter(id__in=oldest).update(status=Application.Status.SUBMITTED)


@contextmanager
def undecided(application_id: int) -> Iterator[Application]:
    """Yield the application, locked and freshly read, and save it afterwards."""
    application = Application.objects.get(id=application_id)
    with hold(application.id_number):
        application.refresh_from_db()
        if application.decided_at:
            raise reasons.APPLICATION_DECIDED()
        yield application
        application.save()


def record(application: Application, kind: Step.Kind, *, text: str = "", by: User | None = None) -> None:
    step = application.steps.create(kind=kind, text=text, by=by, time=clock.now(), mail_due_at=timezone.now())
    transaction.on_commit(partial(tasks.enqueue, step.id))
