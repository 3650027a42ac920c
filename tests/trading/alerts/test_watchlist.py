from accounts.core import clock
from tests.support.world import CORN
from trading.alerts.watchlist import MOST
from trading.markets.selectors import rulebook


def watch(api, contract):
    return api.post("watchlist", {"contract": contract}).json()


def test_a_watchlist_keeps_its_order_rolls_lme_metals_and_drops_what_expires(world):
    api = world.api(world.customer().customer.user)
    for contract in (CORN, "ZCEN25", "AHDD20Q25", CORN):
        added = watch(api, contract)
    assert added["contracts"] == [CORN, "ZCEN25", "AHDD20Q25"]
    assert world.api(world.customer().customer.user).get("watchlist").json()["contracts"] == []
    world.at("2025-07-22T10:00+07:00")
    assert api.delete(f"watchlist/{CORN}").json()["contracts"] == ["AHDD22V25"]


def test_a_full_watchlist_takes_no_more(world):
    api, rules = world.api(world.customer().customer.user), rulebook()
    listed = [each.code for product in rules.products.values() for each in rules.listed(product, clock.now())]
    *taken, refused = (watch(api, code) for code in listed[: MOST + 1])
    assert (len(taken[-1]["contracts"]), refused["code"]) == (MOST, "watchlist_full")
    assert watch(api, "NOPE")["code"] == "unknown_contract"
