"""Holders hear of a margin increase before it applies."""

from tests.support.world import hanoi
from trading.catalogue.tasks import tell_of_margin_increases as sweep


def told(world, account):
    return world.notices(account, "margin_increase")


def corn(world, amount, on="2025-05-22"):
    world.decide("margins", {"product": "ZCE", "amount": amount}, on=on)
    sweep()


def test_each_holder_is_told_once_what_it_will_need(world):
    thin, rich, wheat, later = (world.customer(cash * 10**6) for cash in (100, 500, 100, 100))
    world.trade(thin, 2)
    world.trade(rich, -1)
    world.trade(wheat, 1, "540", "ZWAZ25")
    corn(world, 2000)
    sweep()
    (short,), (plain,) = told(world, thin), told(world, rich)
    assert [short.values[name] for name in ("before", "after", "amount")] == [
        "72349200",
        "125280000",
        "25980000",
    ]
    assert all(part in short.text for part in ("06:00 22/05/2025", "25.980.000", "79,26"))
    assert (plain.because, plain.values["after"]) == ("", "62640000")
    assert told(world, wheat) == told(world, later) == []
    world.trade(later, 1)
    sweep()
    assert [len(told(world, each)) for each in (thin, later)] == [1, 1]


def test_a_corrected_increase_is_told_again_and_a_cut_not_at_all(world):
    account = world.customer()
    world.trade(account, 1)
    corn(world, 1000)
    assert told(world, account) == []
    corn(world, 1200)
    corn(world, 1300)
    assert [each.values["after"] for each in told(world, account)] == ["37584000", "40716000"]


def test_a_higher_factor_hits_only_its_kind_and_mondays_starts_on_saturday(world):
    person, firm = world.customer(), world.customer(kind="organization")
    for account in (person, firm):
        world.trade(account, 1)
    world.decide("policy", {"individual_factor": "1.5"}, on="2025-05-26")
    sweep()
    assert [each.values["starts"] for each in told(world, person)] == [hanoi("2025-05-24T06:00").isoformat()]
    assert told(world, firm) == []


def test_an_increase_from_today_is_told_at_once_but_not_to_later_buyers(world):
    holder, later = world.customer(), world.customer()
    world.trade(holder, 1)
    world.at("2025-05-21T10:00+07:00")
    corn(world, 1200, on="2025-05-21")
    world.at("2025-05-21T12:00+07:00")
    world.trade(later, 1)
    sweep()
    assert [len(told(world, each)) for each in (holder, later)] == [1, 0]


def test_a_higher_cash_ratio_is_told_with_the_deposit_that_it_needs(world):
    thin, rich = world.customer(), world.customer(500_000_000)
    for account in (thin, rich):
        world.trade(account, 2)
    world.price("480")
    world.trade(thin, 1, "480")
    world.decide("policy", {"cash_percent": 100}, on="2025-05-22")
    sweep()
    sweep()
    (short,), (plain,) = told(world, thin), told(world, rich)
    assert all(part in short.text for part in ("100%", "108.523.800", "98.950.000", "9.573.800"))
    assert (plain.because, "amount" in plain.values) == ("cash", False)


def test_a_cash_ratio_that_rises_with_one_margin_is_told_once_and_names_no_other_product(world):
    account = world.customer(500_000_000)
    world.trade(account, 1)
    world.trade(account, 1, "540", "ZWAZ25")
    world.decide("policy", {"cash_percent": 50}, on="2025-05-22")
    corn(world, 2000)
    world.trade(account, 1, "1000", "ZSEX25")
    sweep()
    notices = sorted((each.because, each.values.get("products")) for each in told(world, account))
    assert notices == [("", "ZCE"), ("cash", None)]
