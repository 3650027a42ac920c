import pytest

from trading.markets import prices

WHEAT = "ZWAZ25"


def push(world, time="10:00:00", **tick):
    tick = {"contract": WHEAT, "time": f"2025-05-20T{time}+07:00", **tick}
    return world.api(world.staff).post("feed/prices", {"ticks": [tick]})


def quote(world):
    return next(
        each for each in world.api(world.staff).get("quotes").json()["results"] if each["contract"] == WHEAT
    )


def test_ticks_add_up_and_a_late_one_brings_back_no_old_price(world):
    push(world, last="550", settlement="548", settled_on="2025-05-19")
    push(world, "10:00:02", last="551.25")
    push(world, "10:00:01", last="1")
    assert [quote(world)[name] for name in ("last", "change", "stale")] == ["551.25", "3.25", False]
    assert world.place(world.customer(), 1, contract=WHEAT).status == "pending"


def test_lifting_the_limit_ends_the_band_that_was_announced_earlier_that_day(world):
    push(world, last="550", settlement="548", settled_on="2025-05-19", band_low="545", band_high="551")
    push(world, "10:00:01", unlimited=True)
    push(world, "10:00:02", last="552")
    assert [quote(world)[name] for name in ("last", "band", "stale")] == ["552.00", None, False]


def test_each_days_settlement_is_recorded_by_the_tick_that_brings_it(world, monkeypatch):
    recorded = []
    monkeypatch.setattr(
        prices, "record_settlements", lambda trade_date, prices: recorded.append(trade_date.day)
    )
    push(world, last="550", settlement="548", settled_on="2025-05-16")
    push(world, last="551")
    push(world, settlement="549", settled_on="2025-05-19")
    assert recorded == [16, 19]


def test_a_price_that_was_old_when_it_came_is_stale(world):
    push(world, "09:55:00", last="550")
    assert quote(world)["stale"] is True


@pytest.mark.parametrize(
    ("tick", "code"),
    [
        ({"time": "11:00:00"}, "tick_from_the_future"),
        ({"contract": "WHEAT"}, "unknown_contract"),
        ({"settlement": "548"}, "invalid_request"),
    ],
)
def test_ticks_that_are_refused(world, tick, code):
    assert push(world, last="550", **tick).json()["code"] == code


@pytest.mark.parametrize(
    ("bad", "status"),
    [
        ({"time": "2025-05-20T11:00+07:00"}, 422),
        ({"time": "2020-05-20T10:00+07:00"}, 422),
        ({"contract": "WHEAT"}, 422),
        ({"last": "NaN"}, 400),
        ({"last": "0"}, 204),
    ],
)
def test_one_bad_tick_loses_no_other(world, bad, status):
    good = {"contract": WHEAT, "time": "2025-05-20T10:00+07:00", "last": "550"}
    ticks = [good | {"contract": "ZWAH26"} | bad, good]
    assert world.api(world.staff).post("feed/prices", {"ticks": ticks}).status_code == status
    assert (quote(world)["last"], quote(world)["stale"]) == ("550.00", False)


def test_a_tick_dated_a_little_ahead_does_not_shut_out_the_next(world):
    push(world, "10:00:25", last="550")
    push(world, last="551")
    assert quote(world)["last"] == "551.00"


def test_a_settlement_that_arrives_after_a_later_trade_is_taken_but_is_not_the_mark(world):
    push(world, "10:00:02", last="550")
    push(world, "10:00:01", settlement="548", settled_on="2025-05-20")
    taken = prices.latest([WHEAT])[WHEAT]
    assert (taken.settlement, taken.mark) == (548, 550)
