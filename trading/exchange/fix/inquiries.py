"""Status requests for CQG, which lists all orders at once, and may reject a request without saying which.

They wait for that list, which answers most of them. The rest go one at a time, so that a reject can only
mean the one that is out. Any thread may call this.
"""

import time
from threading import Lock

from trading.exchange.fix.wire import Message, Tag

ANSWER_SECONDS = 30


class Inquiries:
    def __init__(self) -> None:
        self._lock = Lock()
        self._waiting: dict[str, Message] = {}
        self._listed: set[str] = set()
        self._out: Message | None = None
        self._heard_at = 0.0

    @property
    def out(self) -> Message | None:
        """The request that awaits its answer."""
        return self._out

    @property
    def is_listing(self) -> bool:
        """Whether the list of all orders is still to come."""
        with self._lock:
            is_out = (
                self._out and self._out.type == "UAF" and time.monotonic() - self._heard_at < ANSWER_SECONDS
            )
            return bool(is_out) or "UAF" in self._waiting

    def restart(self, mass_request: Message | None = None) -> None:
        """For a new connection, which begins with this request for all orders."""
        with self._lock:
            self._waiting, self._listed = {"UAF": mass_request} if mass_request else {}, set()
            self._out = None

    def add(self, request: Message) -> None:
        ref = request.get(Tag.ClOrdID) or request.type
        with self._lock:
            if ref in self._listed:
                self._listed.remove(ref)
            elif request != self._out:
                self._waiting[ref] = request

    def next(self) -> Message | None:
        """What to send now, if anything."""
        with self._lock:
            if not self._waiting or (self._out and time.monotonic() - self._heard_at < ANSWER_SECONDS):
                return None
            self._out, self._heard_at = self._waiting.pop(next(iter(self._waiting))), time.monotonic()
            return self._out

    def status_came(self, ref: str) -> None:
        with self._lock:
            self._heard_at = time.monotonic()
            asked = self._out.type if self._out else ""
            if asked == "H":
                self._out = None
            elif asked == "UAF" and not self._waiting.pop(ref, None):
                self._listed.add(ref)

    def finished(self, request_type: str) -> None:
        with self._lock:
            if self._out and self._out.type == request_type:
                self._out = None
