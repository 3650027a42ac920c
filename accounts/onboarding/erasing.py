"""Erasing what declined applicants sent. An approved application belongs to a customer's kept records."""

from datetime import datetime, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet

from accounts.controls import audit
from accounts.core import clock
from accounts.onboarding.models import Application, Document
from accounts.users.models import User

BATCH = 100


def keep_until() -> datetime:
    return clock.now() + timedelta(days=settings.DECLINED_DOCUMENT_DAYS)


def documents_due() -> None:
    kept = _declined().filter(documents_erased_at=None)
    # Those declined before an upgrade get the whole time from now, so that it erases nothing at once.
    kept.filter(documents_kept_until=None).update(documents_kept_until=keep_until())
    for application_id in kept.filter(documents_kept_until__lte=clock.now()).values_list("id", flat=True)[
        :BATCH
    ]:
        _documents(application_id, by=None)


@transaction.atomic
def everything(*, application_id: int, by: User) -> None:
    """Leave only that an application was made and declined, and when. Its link stops working."""
    application = _declined().get(id=application_id)
    _documents(application.id, by=by)
    application.acceptances.all().delete()
    application.steps.update(text="", mail_due_at=None)
    details = "key representative address email phone bank_name bank_account_number bank_holder"
    _declined().filter(id=application.id).update(
        name=f"#{application.id}",
        id_number=f"ERASED{application.id}",
        date_of_birth=None,
        **dict.fromkeys(details.split(), ""),
    )


@transaction.atomic
def _documents(application_id: int, *, by: User | None) -> None:
    if (
        _declined()
        .filter(id=application_id, documents_erased_at=None)
        .update(documents_erased_at=clock.now())
    ):
        count, _by_model = Document.objects.filter(application=application_id).defer("content").delete()
        audit.record_erasure(application_id=application_id, count=count, by=by)


def _declined() -> QuerySet[Application]:
    return Application.objects.filter(status=Application.Status.DECLINED)
