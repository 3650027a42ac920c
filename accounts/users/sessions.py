"""Django's database sessions, read by a prepared query: every request of a browser begins with one."""

from typing import Any

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from accounts.core.db.prepared import Parameter, prepared
from accounts.users.models import Device


class SessionStore(db.SessionStore):
    device: Device | None = None
    """The browser that the session belongs to, if it had one when it was loaded."""

    def __init__(self, session_key: str | None = None) -> None:
        is_plain = session_key and session_key.isascii() and session_key.isalnum()
        # A cookie can hold characters that PostgreSQL refuses.
        super().__init__(session_key if is_plain else None)

    def load(self) -> dict[str, Any]:
        found = _unexpired.first(self.session_key, timezone.now())
        if found is None:
            # Django then drops the key, so that a key chosen by a stranger is never saved.
            return super().load()
        self.device = getattr(found, "device", None)
        return self.decode(found.session_data)


@prepared
def _unexpired(key: Parameter, now: Parameter) -> QuerySet[Session]:
    return Session.objects.filter(session_key=key, expire_date__gt=now).select_related("device")
