"""An order's life, as one table."""

from enum import StrEnum


class Status(StrEnum):
    PENDING = "pending"
    """Taken by us, and not yet acknowledged by the exchange."""
    WORKING = "working"
    """In the exchange's book, perhaps partly filled."""
    UNKNOWN = "unknown"
    """Sent, and the exchange has not said what became of it. Its margin stays reserved."""
    FILLED = "filled"
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    REJECTED = "rejected"
    """Refused by the exchange."""
    DENIED = "denied"
    """Refused by us; it never reached the exchange."""
    WAITING = "waiting"
    """Taken by us, and kept until it can be sent. Its margin is reserved."""


class WaitsFor(StrEnum):
    OPEN = "open"
    """It was queued while the market was shut, and is checked again when it opens."""
    BAND = "band"
    """It is an exit that the exchange would not take now, as when its price is beyond the band."""
    CLOSE = "close"
    """It is the opening half of a reversal."""


class Event(StrEnum):
    WORKING = "working"
    FILLED = "filled"
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    REJECTED = "rejected"
    UNSENT = "unsent"
    UNANSWERED = "unanswered"


OPEN = (Status.PENDING, Status.WORKING, Status.UNKNOWN, Status.WAITING)

_PEN, _WRK, _UNK, _FIL, _CAN, _EXP, _REJ, _DEN, _WAI = Status

# fmt: off
_TABLE = {
    #      working filled cancelled expired rejected unsent unanswered
    _PEN: (_WRK,   _FIL,  _CAN,     _EXP,   _REJ,    _DEN,  _UNK),
    _WAI: (_WRK,   _FIL,  _CAN,     _EXP,   _REJ,    _DEN,  _WAI),
    _UNK: (_WRK,   _FIL,  _CAN,     _EXP,   _REJ,    _DEN,  _UNK),
    _WRK: (_WRK,   _FIL,  _CAN,     _EXP,   _REJ,    _WRK,  _UNK),
    # A late acknowledgement revives nothing, but fills are facts: a late last fill wins.
    _FIL: (_FIL,   _FIL,  _FIL,     _FIL,   _FIL,    _FIL,  _FIL),
    _CAN: (_CAN,   _FIL,  _CAN,     _CAN,   _CAN,    _CAN,  _CAN),
    _EXP: (_EXP,   _FIL,  _EXP,     _EXP,   _EXP,    _EXP,  _EXP),
    _REJ: (_REJ,   _FIL,  _REJ,     _REJ,   _REJ,    _REJ,  _REJ),
    # If the exchange has an order that we believed unsent, the exchange is right.
    _DEN: (_WRK,   _FIL,  _CAN,     _EXP,   _DEN,    _DEN,  _DEN),
}
# fmt: on


_EVENTS = list(Event)


def after(status: Status, event: Event) -> Status:
    return _TABLE[status][_EVENTS.index(event)]
