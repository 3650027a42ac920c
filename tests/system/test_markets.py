"""The rulebook and the ladder, through every real process. The clock only moves forward, so order matters."""

import re
from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from tests.support.demo import Demo, eventually
from tests.support.demo_office import signed_in_office
from tests.support.office import GOLD
from trading.markets.shipped import shipped_rulebook

RULES = shipped_rulebook()
CORN = "ZCEZ26"


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with Demo(tmp_path_factory.mktemp("demo") / "data", at="2026-03-04T10:00+07:00") as running:
        yield running


def now(demo):
    return datetime.fromisoformat(demo.staff.get("sandbox/clock")["now"])


def wait(demo, **span):
    demo.staff.post("sandbox/clock", now=(now(demo) + timedelta(**span)).isoformat())


def market(demo, code):
    contract = demo.staff.get(f"contracts/{code}")
    return contract["phase"], contract["band"] and Decimal(contract["band"]["high"])


def test_a_product_that_staff_add_trades_and_is_watched_with_no_restart(demo):
    office, customer, pids = signed_in_office(demo), demo.customer(), demo.pids()
    token = re.search('middlewaretoken" value="(.+?)"', office("/office/products/new/"))[1]
    office("/office/products/new/", GOLD | {"csrfmiddlewaretoken": token})
    demo.approver.post(f"office/proposals/{demo.staff.all('office/proposals')[0]['id']}/approve")
    demo.price("MGCZ26", "3300")
    customer.reaches(customer.order("MGCZ26", 1), "filled")
    demo.price("MGCZ26", "3100", previous_settlement="3100")
    assert eventually(lambda: customer.all("margin-calls"))
    customer.reaches(customer.order("MGCZ26", -1), "filled")
    assert demo.pids() == pids


def test_the_exchange_announces_each_phase_and_the_portal_follows(demo):
    customer = demo.customer(10**10)
    demo.price("MPOU26", 4400, previous_settlement="4000")
    demo.price("ZFTU26", 180, previous_settlement="200")
    demo.price("SI5COU26", 84, previous_settlement="70")
    demo.price("SIEU26", 70)
    demo.price("SIEU26", 77)
    codes = ("MPOU26", "ZFTU26", "SI5COU26", "SIEU26")
    assert [market(demo, code) for code in codes] == [
        ("cooling", 4400),
        ("cooling", 220),
        ("paused", 84),
        ("halted", None),
    ]
    order = {"client_order_id": "a", "contract": "SIEU26", "side": "buy", "type": "market", "quantity": 1}
    assert customer.call("POST", "orders", order).json["code"] == "market_closed"

    wait(demo, minutes=11)
    assert [market(demo, code) for code in codes] == [
        ("paused", 4400),
        ("cooling", 220),
        ("open", Decimal("87.5")),
        ("open", None),
    ]
    wait(demo, minutes=5)
    assert [market(demo, code) for code in codes[:2]] == [("open", 4600), ("open", None)]
    customer.reaches(customer.order("ZFTU26", 1, limit_price="150"), "working")


def test_each_of_the_54_products_trades(demo):
    customer = demo.customer(10**12)
    untraded = {each["code"] for each in demo.staff.all("products")} - {"MGC"}
    assert len(untraded) == 54
    for moment in ("2026-03-04T10:30+07:00", "2026-03-04T22:00+07:00"):
        demo.staff.post("sandbox/clock", now=moment)
        at = now(demo)
        for product in [RULES.products[code] for code in untraded if RULES.is_open(RULES.products[code], at)]:
            contract = RULES.listed(product, at)[:4][-1]
            demo.price(contract.symbol, product.sample_price, previous_settlement=str(product.sample_price))
            order = customer.reaches(customer.order(contract.symbol, 1), "filled")
            assert (order["contract"], Decimal(order["average_price"])) == (
                contract.code,
                product.sample_price + product.tick_size,
            )
            untraded.remove(product.code)
    assert (untraded, len(customer.all("positions"))) == (set(), 54)


def test_a_day_at_the_limit_expands_it_and_lme_rolls_on(demo):
    customer = demo.customer(10**9)
    demo.price("LALZ", 3400)
    customer.reaches(customer.order("LALZ", 1), "filled")
    demo.price("ZWAZ26", 600, previous_settlement="600")

    demo.staff.post("sandbox/close-day", settlements={"ZWAZ26": "635", "LALZ": "3410"})
    assert (market(demo, "ZWAZ26"), demo.staff.get("contracts/LALZ")["code"]) == (("open", 690), "AHDD05M26")
    demo.price("LALZ", 3450)
    (position,) = customer.all("positions")
    assert (position["contract"], position["mark"], position["on_screen"]) == ("AHDD04M26", "3450.0", False)

    demo.staff.post("sandbox/close-day")
    assert market(demo, "ZWAZ26") == ("open", 670)
    assert customer.get("statements/2026-03-05")["daily_pnl"] == str(40 * 25 * 26_100)


def test_an_account_goes_from_a_warning_to_a_forced_close_to_its_statement(demo):
    demo.staff.post("sandbox/clock", now="2026-03-09T10:00+07:00")
    customer = demo.customer(500_000_000)
    demo.price(CORN, "449.75", previous_settlement="450")
    customer.reaches(customer.order(CORN, 10), "filled")
    for price in (444, 438, 430):
        demo.price(CORN, price)
    demo.price(CORN, 420, locked=True)
    wait(demo, minutes=31)
    assert customer.all("positions")[0]["quantity"] == 10

    demo.kill("risk")
    demo.price(CORN, 422)
    eventually(lambda: customer.all("margin-calls")[0]["status"] == "liquidated")
    demo.staff.post("sandbox/close-day", settlements={CORN: "422"})

    day = customer.get("statements/2026-03-09")
    assert [(each["quantity"], each["price"]) for each in day["trades"]] == [(10, "450.00"), (7, "421.75")]
    assert (day["realized_pnl"], day["margin_ratio"]) == (str(-7 * 2825 * 50 * 261), "116.44")
    told = [each["kind"] for each in customer.all("notices") if each["kind"] not in ("fill", "deposit")]
    assert told[-5:] == ["forced_close", *["margin_call"] * 3, "margin_warning"]
    eventually(lambda: any("ZCEZ26 -7" in mail["body"] for mail in demo.staff.all("sandbox/outbox")))


def test_a_jump_of_the_clock_closes_out_at_the_deadline_on_its_way(demo):
    customer = demo.customer()
    demo.price("ZCEH26", 450)
    customer.reaches(customer.order("ZCEH26", -1), "filled")

    demo.staff.post("sandbox/clock", now="2026-03-18T10:00+07:00")

    last = customer.all("orders")[0]
    assert (last["origin"], last["status"], last["time"][:16]) == ("expiry", "filled", "2026-03-11T21:00")
    assert demo.portal("check-books").returncode == 0


def test_a_pushed_price_is_checked_and_a_controls_price_is_not(demo):
    customer, soy = demo.customer(500_000_000), "ZSEN26"
    demo.price(soy, 1100)
    customer.reaches(customer.order(soy, 2), "filled")

    def alarms():
        return [row["reason"] for row in demo.staff.all("office/held-prices") if row["contract"] == soy]

    ticks = [{"contract": soy, "time": now(demo).isoformat(), "last": "110"}]
    assert demo.staff.call("POST", "feed/prices", {"ticks": ticks}).status == 204
    assert alarms() == ["unit"]
    assert customer.all("positions")[0]["mark"] in ("1100.00", "1100.25")  # Before or after our trade.

    for price in (11_000, 2000):
        assert Decimal(demo.price(soy, price)["last"]) == price
    customer.reaches(customer.order(soy, -1), "filled")
    assert (alarms(), customer.all("margin-calls")) == (["unit"], [])
    assert demo.staff.all("office/held-prices")[1:] == []


def test_a_pushed_revision_stands_when_a_control_closes_the_day(demo):
    customer, corn = demo.customer(500_000_000), "ZCEU26"
    demo.price(corn, "449.75")
    customer.reaches(customer.order(corn, 2), "filled")
    day = now(demo).date().isoformat()
    for price in ("440", "448"):
        tick = {"contract": corn, "time": now(demo).isoformat(), "settlement": price, "settled_on": day}
        assert demo.staff.call("POST", "feed/prices", {"ticks": [tick]}).status == 204
    demo.staff.post("sandbox/close-day", settlements={})
    assert customer.get(f"statements/{day}")["daily_pnl"] == "-5220000"
