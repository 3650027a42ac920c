"""The pure machines, as tables."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.world import hanoi
from trading.markets.limits import breakers
from trading.markets.limits.breakers import Print
from trading.markets.limits.expansion import Expansion, reaches
from trading.markets.limits.phases import Phase
from trading.markets.shipped import shipped_rulebook

RULES = shipped_rulebook()


@pytest.mark.parametrize(
    ("days_at_the_limit", "limits"),
    [
        ("no no", "30 30"),
        ("yes no no", "45 30 30"),
        ("yes no yes no", "45 30 45 30"),
        ("yes yes no no", "45 45 45 45"),
        ("yes yes yes yes no", "45 45 45 67.5 45"),
        ("yes yes no yes yes no yes", "45 45 45 67.5 67.5 67.5 101.25"),
    ],
)
def test_cbot_expands_falls_back_and_is_raised(days_at_the_limit, limits):
    corn, state, found = RULES.limit(RULES.products["ZCE"], date(2026, 3, 2)), Expansion(), []
    for reached in days_at_the_limit.split():
        state = state.next(reached=reached == "yes")
        found.append(state.in_force(corn))
    assert found == list(map(Decimal, limits.split()))


@pytest.mark.parametrize(
    ("code", "settlement", "counts"),
    [("ZCEZ26", "480", True), ("ZCEZ26", "420", True), ("ZCEZ26", "479.75", False), ("ZCEN27", "480", False)],
)
def test_only_a_month_within_a_year_that_settles_at_the_limit_counts(code, settlement, counts):
    day = date(2026, 3, 2)
    assert reaches(RULES.contract(code), day, Decimal(450), Decimal(settlement), Decimal(30)) is counts


# Palm oil's sessions for 4 March are 20:00-22:30 the evening before, 09:30-11:30 and 13:30-17:00.
@pytest.mark.parametrize(
    ("code", "touches", "then", "phase", "percent"),
    [
        ("MPOU26", "2026-03-04T10:00", "2026-03-04T10:09", "cooling", 10),
        ("MPOU26", "2026-03-04T10:00", "2026-03-04T10:10", "paused", 10),
        ("MPOU26", "2026-03-04T10:00", "2026-03-04T10:15", "open", 15),
        ("MPOU26", "2026-03-04T10:00 2026-03-04T10:05", "2026-03-04T10:15", "open", 15),
        ("MPOU26", "2026-03-04T10:00 2026-03-04T10:20", "2026-03-04T10:21", "open", 15),
        ("MPOU26", "2026-03-04T11:00", "2026-03-04T11:29", "cooling", 10),
        ("MPOU26", "2026-03-04T11:00", "2026-03-04T13:30", "open", 15),
        ("MPOU26", "2026-03-04T16:30", "2026-03-04T16:59", "cooling", 10),
        ("MPOU26", "2026-03-03T22:10", "2026-03-03T22:29", "cooling", 10),
        ("MPOU26", "2026-03-03T22:10", "2026-03-04T09:30", "open", 15),
        ("MPOU26", "2026-03-03T22:10", "2026-03-04T16:00", "open", 15),
        ("ZFTU26", "2026-03-04T10:00", "2026-03-04T10:14", "cooling", 10),
        ("ZFTU26", "2026-03-04T10:00", "2026-03-04T10:15", "open", None),
        ("ZFTU25", "2025-03-04T10:00", "2025-03-04T10:14", "halted", 10),
        ("ZFTU25", "2025-03-04T10:00", "2025-03-04T10:15", "open", None),
        ("SI5COU26", "2026-03-04T10:00", "2026-03-04T10:00", "paused", 20),
        ("SI5COU26", "2026-03-04T10:00", "2026-03-04T10:01", "pre_open", 20),
        ("SI5COU26", "2026-03-04T10:00", "2026-03-04T10:02", "pre_open_no_cancel", 20),
        ("SI5COU26", "2026-03-04T10:00", "2026-03-04T10:03", "open", 25),
        ("SI5COU26", "2026-03-04T10:00 2026-03-04T11:00", "2026-03-04T11:03", "open", 30),
        ("SI5COU26", "2026-03-04T10:00 2026-03-04T11:00 2026-03-04T12:00", "2026-03-04T12:03", "open", 30),
        ("SI5COU26", "2026-03-05T04:57", "2026-03-05T04:59", "halted", 20),
        ("SIEU26", "2026-03-04T10:00", "2026-03-04T10:01", "halted", None),
        ("SIEU26", "2026-03-04T10:00", "2026-03-04T10:02", "open", None),
        ("SIEU26", "2026-03-04T10:00 2026-03-04T10:30", "2026-03-04T10:31", "halted", None),
        ("TRUN26", "2026-03-04T10:00", "2026-03-04T10:01", "open", 10),
        ("LALZ", "2026-03-04T10:00", "2026-03-04T10:01", "open", 12),
        ("LALZ", "2025-03-04T10:00", "2025-03-04T10:01", "open", 15),
        ("LNIZ", "2026-03-04T10:00", "2026-03-04T10:01", "open", 15),
    ],
)
def test_what_follows_a_touch_of_the_limit(code, touches, then, phase, percent):
    contract, stages = RULES.resolve(code, hanoi(then)), []
    day = RULES.trade_date(contract.product, hanoi(then))
    for touch in touches.split():
        stages = breakers.touch(
            RULES.limit(contract.product, day).kind,
            stages,
            hanoi(touch),
            RULES.sessions(contract.product, day),
        )
    stage = breakers.stage_at(stages, hanoi(then))
    band = RULES.band(contract, day, Decimal(1000), stage.level)
    assert (stage.phase, band and (band.high - 1000) / 10) == (phase, percent)


@pytest.mark.parametrize(
    ("phase", "orders", "amends", "cancels"),
    [
        ("open", "day gtc gtd ioc fok", True, True),
        ("cooling", "day gtc gtd ioc fok", True, True),
        ("paused", "", False, True),
        ("halted", "", False, True),
        ("pre_open", "gtc gtd", True, True),
        ("pre_open_no_cancel", "day gtc", False, False),
    ],
)
def test_what_each_phase_takes(phase, orders, amends, cancels):
    phase = Phase(phase)
    taken = [lasting for lasting in ("day", "gtc", "gtd", "ioc", "fok") if phase.takes("limit", lasting)]
    assert (taken, phase.takes_amendments, phase.takes_cancellations) == (orders.split(), amends, cancels)
    assert phase.takes("market", "gtc") is phase.trades


@given(st.lists(st.tuples(st.integers(1, 45), st.integers(90, 112)), max_size=12))
def test_the_dynamic_breaker_trips_on_a_tenth_within_any_hour_and_then_starts_afresh(prints):
    now, window, since_halt = hanoi("2026-03-04T08:00"), [], []
    for minutes, price in prints:
        now += timedelta(minutes=minutes)
        window, tripped = breakers.watch(window, Print(now, Decimal(price)), Decimal(10))
        recent = [old for then, old in since_halt if now - then <= timedelta(hours=1)]
        assert tripped == any(abs(price - old) * 10 >= old for old in recent)
        since_halt = [*([] if tripped else since_halt), (now, price)]
