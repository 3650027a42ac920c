"""A QuickFIX log that writes nothing, and passes what it is shown to the session."""

from collections.abc import Callable
from typing import Any

import quickfix

from trading.exchange.fix.wire import printable


class Tap(quickfix.Log):  # type: ignore[misc]
    """QuickFIX shows a log what it shows nothing else: messages that it refuses, and why it disconnects."""

    def __init__(self, *listeners: Callable[[str], None]) -> None:
        super().__init__()
        self._came, self._left, self._noted = listeners

    def onIncoming(self, raw: str) -> None:
        self._came(storable(raw))

    def onOutgoing(self, raw: str) -> None:
        self._left(storable(raw))

    def onEvent(self, event: str) -> None:
        self._noted(printable(storable(event)))

    def clear(self) -> None:
        pass

    backup = clear


class Taps(quickfix.LogFactory):  # type: ignore[misc]
    def __init__(self, tap: Tap) -> None:
        super().__init__()
        self._tap = tap
        tap.thisown = False  # Or the binding would free it when it is handed out a second time.

    def create(self, *session_id: Any) -> Tap:
        return self._tap

    def destroy(self, tap: Any) -> None:
        pass


def storable(raw: str) -> str:
    """Bytes that are not UTF-8 arrive as surrogates, which no database would take."""
    return raw if raw.isascii() else raw.encode(errors="replace").decode()
