"""Django's sessions, read by a prepared query: every request of a browser begins with one."""

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from accounts.core.db.prepared import Parameter, prepared


class SessionStore(db.SessionStore):
    def _validate_session_key(self, key: str | None) -> bool:
        """A cookie can hold what no query may."""
        return bool(key and key.isascii() and key.isalnum())

    def _get_session_from_db(self) -> Session | None:
        found = _unexpired.first(self.session_key, timezone.now())
        if found is None:
            self._session_key = None
        return found


@prepared
def _unexpired(key: Parameter, now: Parameter) -> QuerySet[Session]:
    return Session.objects.filter(session_key=key, expire_date__gt=now)
