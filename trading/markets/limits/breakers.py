"""Circuit breakers: the phases that follow, within a day, when a price touches its limit."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from trading.markets.limits.phases import Phase
from trading.markets.schedule.sessions import Session

MINUTE = timedelta(minutes=1)
LOOK_BACK = 60 * MINUTE

# fmt: off
_SCRIPTS = {  # Each phase with its minutes; and how many times a day it can run.
    "stages":  ([(Phase.COOLING, 10), (Phase.PAUSED, 5)],                        1),
    "halt":    ([(Phase.HALTED, 15)],                                            1),
    "cooling": ([(Phase.COOLING, 15)],                                           1),
    "levels":  ([(Phase.PAUSED, 1), (Phase.PRE_OPEN, 1), (Phase.NO_CANCEL, 1)],  3),
    "dynamic": ([(Phase.HALTED, 2)],                                             24 * 60),
}
# fmt: on


@dataclass(frozen=True, slots=True)
class Stage:
    starts: datetime
    phase: Phase
    level: int
    """How many times the limit has widened today."""


@dataclass(frozen=True, slots=True)
class Print:
    time: datetime
    price: Decimal


def stage_at(stages: Sequence[Stage], now: datetime) -> Stage:
    return next((stage for stage in stages[::-1] if stage.starts <= now), Stage(now, Phase.OPEN, 0))


def touch(kind: str, stages: Sequence[Stage], now: datetime, sessions: Sequence[Session]) -> list[Stage]:
    """The trade date's stages, once the limit has been touched during one of its `sessions`."""
    script, most = _SCRIPTS.get(kind, ([], 0))
    current = stage_at(stages, now)
    if current.phase is not Phase.OPEN or current.level >= most:
        return list(stages)
    level, (session, *later) = current.level, [each for each in sessions if now < each.closes]
    if kind == "stages" and session.closes - now <= 30 * MINUTE:
        return [
            Stage(now, Phase.COOLING, level),
            *(Stage(each.opens, Phase.OPEN, level + 1) for each in later[:1]),
        ]
    if kind == "levels" and session.closes - now <= 3 * MINUTE:
        return [Stage(now, Phase.HALTED, level)]
    laid_out = []
    for phase, minutes in script:
        laid_out.append(Stage(now, phase, level))
        now += minutes * MINUTE
    return [*laid_out, Stage(now, Phase.OPEN, level + 1)]


def watch(window: Sequence[Print], new: Print, percent: Decimal) -> tuple[list[Print], bool]:
    """The dynamic breaker.

    Returns the last hour's prices with the new one, and whether it trips the breaker.
    """
    recent = [each for each in window if new.time - each.time <= LOOK_BACK]
    if any(0 < abs(new.price - each.price) * 100 >= abs(each.price) * percent for each in recent):
        return [new], True
    kept, low, high = [new], new.price, new.price
    for each in recent[::-1]:  # A price between two later ones can never again be the hour's extreme.
        if not low <= each.price <= high:
            kept.append(each)
            low, high = min(low, each.price), max(high, each.price)
    return kept[::-1], False
