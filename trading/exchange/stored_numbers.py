"""A FIX session's sequence numbers in PostgreSQL, where a standby gateway finds them."""

from accounts.core.db import bulk
from trading.exchange.fix.sequence import Numbers
from trading.exchange.models import FixSession


class StoredNumbers:
    def __init__(self, name: str) -> None:
        self._row = FixSession(name=name)

    def load(self) -> Numbers:
        self._row = FixSession.objects.get_or_create(name=self._row.name)[0]
        return Numbers(self._row.next_outgoing, self._row.next_incoming)

    def save_outgoing(self, number: int) -> None:
        self._row.next_outgoing = number
        bulk.update([self._row], "next_outgoing")

    def save_incoming(self, number: int) -> None:
        """It need not wait for the disk: an older number only brings messages a second time."""
        if number != self._row.next_incoming:
            self._row.next_incoming = number
            bulk.update_without_fsync([self._row], "next_incoming")
