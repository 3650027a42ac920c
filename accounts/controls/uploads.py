"""Keeping a file between its upload and the confirmation of its preview."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.controls.models import Upload
from accounts.core.refusals import Reason
from accounts.users.models import User

KEPT_FOR = timedelta(days=1)

UPLOAD_USED = Reason("upload_used", _("This file has been sent on already. Nothing more was done."))


def keep(*, purpose: str, content: bytes, options: dict[str, Any], by: User) -> Upload:
    Upload.objects.filter(uploaded_at__lt=timezone.now() - KEPT_FOR).delete()
    return Upload.objects.create(
        purpose=purpose, content=content, options=options, uploaded_at=timezone.now(), uploaded_by=by
    )


@contextmanager
def using_once(upload: Upload) -> Iterator[None]:
    """One transaction that uses the file up, so that a double click imports it once."""
    with transaction.atomic():
        if not Upload.objects.filter(id=upload.id, is_used=False).update(is_used=True):
            raise UPLOAD_USED()
        yield
