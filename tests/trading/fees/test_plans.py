from decimal import Decimal

import pytest

from tests.support.earning import differences, plan, put_on, rate, run_until, tamper
from tests.support.world import CORN, refusal_of, statement
from tests.trading.orders.execution.test_corrections import change
from tests.trading.settlement.test_restating import may, restate
from trading.fees import plans
from trading.orders.models import Fill

STANDARD, MARGIN = 350_000, 36_174_600
SOYBEANS = "ZSEX25"
ORDER = {"client_order_id": "a", "contract": CORN, "side": "buy", "type": "market", "quantity": 2}


def fee_of(order):
    return order.fills.earliest("id").fee


def test_the_product_the_preview_and_the_fill_all_have_the_plans_fee(world):
    account, other = world.customer(), world.customer()
    put_on(plan(discount="12.5"), account)
    api = world.api(account.customer.user)

    product = api.get("products/ZCE").json()

    assert (product["fee"], product["standard_fee"]) == ("306250", "350000")
    assert [each["fee"] for each in api.get("products").json()["results"] if each["code"] == "ZCE"] == [
        "306250"
    ]
    assert api.post("orders/preview", ORDER).json()["fee"] == "612500"
    assert (fee_of(world.trade(account, 2)), fee_of(world.trade(other, 2))) == (612_500, 2 * STANDARD)
    assert world.api(other.customer.user).get("products/ZCE").json()["fee"] == "350000"
    assert "Gold" in world.notices(account, "fee_plan")[0].text


def test_sizing_by_risk_and_the_ways_out_of_a_call_count_the_plans_fee(world):
    account = world.customer(80_000_000)
    put_on(plan(discount="12.5"), account)
    api = world.api(account.customer.user)
    asked = {"contract": "ZCEZ25", "side": "buy", "stop_loss": "440", "risk": "50000000"}

    assert api.post("orders/size", asked).json()["loss_of_one_lot"] == str(13_050_000 + 2 * 306_250)
    world.trade(account, 2)
    world.price("445")
    assert api.get("account/ways-out").json()["fees"] == "306250"


def test_the_margin_check_reserves_the_plans_fee_to_the_dong(world):
    enough, short = world.customer(MARGIN + 100_000), world.customer(MARGIN + 99_999)
    put_on(plan(fee=100_000), enough, short)

    world.working(enough, 1, "449")

    assert world.figures(enough).available == 0
    assert refusal_of(world.place, short, 1, "449").numbers["fee"] == "100000"


def test_a_products_own_rate_stands_over_the_general_one_and_each_starts_on_its_date(world):
    account, gold = world.customer(10**10), plan(fee=0, product="ZCE")
    put_on(gold, account, since="2025-05-21")
    plans.set_rate(plan_id=gold.id, **rate(discount=50, since="2025-05-22"))
    put_on(None, account, since="2025-05-23")
    paid = []
    for day in (21, 22, 23, 26):
        paid.append([fee_of(world.trade(account, 1, "450", each)) for each in (CORN, SOYBEANS)])
        world.close_day(**{CORN: "450", SOYBEANS: "450"})
        run_until(world, f"2025-05-{day}")

    assert paid == [[STANDARD, STANDARD], [0, STANDARD], [0, 175_000], [STANDARD, STANDARD]]
    assert differences() == []


def test_a_fill_of_the_night_session_has_the_fee_of_its_own_trade_date(world):
    account = world.customer()
    put_on(plan(fee=1000), account, since="2025-05-21")
    world.at("2025-05-20T16:00+07:00")

    assert fee_of(world.trade(account, 1, "350", "TRUV25")) == 1000


def test_a_new_plan_replaces_what_was_arranged_for_later(world):
    account = world.customer()
    put_on(plan("Later", fee=1), account, since="2025-05-21")
    put_on(plan("Now", fee=2), account)
    run_until(world, "2025-05-22")

    assert fee_of(world.trade(account, 1)) == 2


def test_a_tax_on_the_fee_follows_the_plan_and_mxvs_part_does_not(world):
    world.decide("fees", {"product": "ZCE", "total": 350_000, "exchange": 120_000})
    world.decide("taxes", {"per_lot": 0, "fee_percent": 10, "value_percent": 0})
    account = world.customer()
    put_on(plan(fee=200_000), account)
    world.working(account, 1, "449")
    assert world.figures(account).working_fees == 220_000

    fill = world.trade(account, 1).fills.get()

    assert (fill.fee, fill.exchange_fee, fill.tax) == (200_000, 120_000, 20_000)


@pytest.mark.parametrize(("lots", "left"), [(0, 0), (1, 100_000)])
def test_a_correction_keeps_the_fee_that_was_paid_though_the_plan_has_ended(world, lots, left):
    account = world.customer()
    put_on(plan(fee=100_000), account)
    order = world.trade(account, 2)
    world.close_day(**{CORN: "450"})
    put_on(None, account)

    change(order, quantity=lots, price=lots and "450")
    world.close_day(**{CORN: "450"})
    run_until(world, "2025-05-22")

    assert (world.figures(account).balance, differences()) == (100_000_000 - left, [])


def test_a_restated_day_keeps_its_fees(world):
    account, gold = world.customer(), plan(fee=100_000)
    put_on(gold, account)
    world.trade(account, 2)
    world.close_day(**{CORN: "450"})
    run_until(world, "2025-05-21")
    plans.set_rate(plan_id=gold.id, **rate(fee=5, since="2025-05-01"))

    restate(world, may(20), **{CORN: "452"})

    restated = statement(account.id, may(20))
    assert (restated.fees, restated.daily_pnl, differences()) == (200_000, 5_220_000, [])
    assert (gold.rates.latest("id").effective_from, Fill.objects.get().price) == (may(21), Decimal(450))


def test_each_account_on_the_plan_is_told_of_a_new_rate_once(world, monkeypatch):
    monkeypatch.setattr(plans, "BATCH", 2)
    *members, other = (world.customer(0) for _ in range(4))
    gold = plan(fee=1)
    put_on(gold, *members)
    plans.set_rate(plan_id=gold.id, **rate(fee=2, since="2025-06-02"))

    for _ in range(2):
        plans.tell_of_new_rates()

    told = [[notice.because for notice in world.notices(each, "fee_plan")] for each in (*members, other)]
    assert told == [*[["joined", "changed"]] * 3, []]


def test_check_books_finds_an_account_that_is_charged_by_another_plan(world):
    account = world.customer()
    put_on(plan(fee=1), account)

    tamper("UPDATE customers_account SET fee_plans = NULL")

    assert differences() == [
        f"{account.number}: its fills are charged by other fee plans than those on record"
    ]
