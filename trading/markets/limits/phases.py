"""A market's phases, and which orders it accepts in each."""

from enum import StrEnum


class Phase(StrEnum):
    OPEN = "open"
    COOLING = "cooling"
    """The limit has been touched. Trading goes on inside the band."""
    PAUSED = "paused"
    PRE_OPEN = "pre_open"
    NO_CANCEL = "pre_open_no_cancel"
    HALTED = "halted"
    CLOSED = "closed"

    @property
    def trades(self) -> bool:
        return self in (Phase.OPEN, Phase.COOLING)

    @property
    def takes_cancellations(self) -> bool:
        return self is not Phase.NO_CANCEL

    @property
    def takes_amendments(self) -> bool:
        return self.trades or self is Phase.PRE_OPEN

    def takes(self, order_type: str, time_in_force: str) -> bool:
        return self.trades or (order_type != "market" and time_in_force in _RESTING.get(self, ()))


_RESTING = {Phase.PRE_OPEN: ("gtc", "gtd"), Phase.NO_CANCEL: ("day", "gtc")}
