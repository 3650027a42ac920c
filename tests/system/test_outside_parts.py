"""The main job in production settings: orders to a stock FIX engine, prices by the WebAPI, mail by SMTP.

In CI the portal is the installed wheel.
"""

from decimal import Decimal

import pytest

from tests.support.demo import Api, eventually
from tests.support.exchange.acceptor import stock_acceptor
from tests.support.exchange.webapi import PriceServer
from tests.support.production import production
from tests.support.world import CORN
from trading.markets.selectors import rulebook

ROLES = ("web", "stream", "gateway", "risk", "worker", "beat")
DEPOSIT, SECOND_PASSWORD = 1_000_000_000, "only the second knows"


@pytest.fixture
def outside(db, tmp_path_factory):
    folder = tmp_path_factory.mktemp("production")
    with (
        stock_acceptor("4.4", price="452") as exchange,
        production(folder) as portal,
        PriceServer(now=portal.now(), tls_folder=folder) as prices,
    ):
        portal.env |= exchange.environment | prices.environment
        yield portal, exchange, prices


def test_it_trades_and_loses_nothing_when_the_link_is_cut_in_mid_fill(outside):
    portal, exchange, prices = outside
    corn = prices.list(rulebook().contract(CORN), "449")
    prices.trade(corn, "450")
    password = set_up(portal)

    checked = portal.portal("check-link", "--contract", CORN, "--test-order", "EX1")
    assert (checked.returncode, "Test order: cancelled." in checked.stdout) == (0, True), checked
    portal.start(*ROLES)
    eventually(lambda: Api(portal.url).call("GET", "/healthz").status == 200, 120)
    staff, second, customer = open_and_fund_an_account(portal, password)
    assert staff.call("POST", "sandbox/prices", {"contract": CORN, "price": "1"}).status == 404

    eventually(lambda: customer.get(f"contracts/{CORN}")["band"])
    body = {"client_order_id": "early", "contract": CORN, "side": "buy", "type": "market", "quantity": 1}
    assert customer.call("POST", "orders/preview", body).json["code"] == "close_only"
    staff.submit("/office/products/confirm/", reference="MXV's notice", ZCE="on")
    second.post(f"office/proposals/{staff.all('office/proposals')[0]['id']}/approve")
    eventually(lambda: customer.call("POST", "orders/preview", body).status == 200)
    order = customer.reaches(customer.order(CORN, 6, limit_price="449"), "working")
    theirs = exchange.orders[-1]

    def has_filled(lots):
        eventually(lambda: customer.get(f"orders/{order['id']}")["filled_quantity"] == lots)

    exchange.fill(theirs, 2, "449")
    has_filled(2)
    with exchange.cut():
        exchange.fill(theirs, 3, "448.75")
    has_filled(5)
    with exchange.cut():
        exchange.fill(theirs, 1, "448.5")
        portal.kill("gateway")
    portal.start("gateway")
    customer.reaches(order, "filled")

    prices.trade(corn, "452")
    eventually(lambda: Decimal(customer.all("positions")[0]["mark"] or 0) == 452)
    eventually(lambda: Api(portal.url).call("GET", "/healthz").status == 200)
    customer.reaches(customer.order(CORN, -2), "filled")

    fills = [(fill["side"], fill["quantity"], Decimal(fill["price"])) for fill in customer.all("fills")]
    assert fills[::-1] == [("buy", 2, 449), ("buy", 3, 448.75), ("buy", 1, 448.5), ("sell", 2, 452)]
    (position,) = customer.all("positions")
    assert (position["quantity"], Decimal(position["average_price"])) == (4, Decimal("448.6875"))
    # The two oldest lots gained 3 cents a bushel, $300 in all, at 26,100 dong. Eight lots paid a fee.
    assert int(customer.get("account")["balance"]) == DEPOSIT + 300 * 26_100 - 8 * 350_000
    assert (len(customer.all("orders")), staff.all("office/breaks"), exchange.rejects) == (2, [], [])
    assert [each["quantity"] for each in exchange.orders] == [1, 6, 2]
    assert not any("|141=Y|" in logon for logon in exchange.received("A"))
    assert eventually(lambda: any("Deposit received" in mail["Subject"] for mail in portal.inbox))

    logons = len(exchange.received("A"))
    beside = portal.portal("check-link", "--contract", CORN)
    assert (beside.returncode, len(exchange.received("A"))) == (0, logons), beside
    assert portal.portal("check-books").stdout == "The books agree.\n"
    assert [role for role in ROLES if "Traceback" in portal.log(role)] == []


def set_up(portal):
    """Returns the first administrator's password."""
    done = portal.portal("setup", "--admin", "first")
    assert done.returncode == 0, done.stderr
    second = ["manage", "createsuperuser", "--noinput", "--username=second", "--email=2@example.invalid"]
    made = portal.portal(*second, DJANGO_SUPERUSER_PASSWORD=SECOND_PASSWORD)
    assert made.returncode == 0, made.stderr
    return done.stdout.split()[-1]


def open_and_fund_an_account(portal, password):
    refused = Api(portal.url).call("POST", "auth/token", {"username": "first", "password": password})
    assert refused.json["code"] == "enrolment_required"
    first, second = portal.enrolled_staff("first", password), portal.enrolled_staff("second", SECOND_PASSWORD)
    opened = first.post(
        "office/accounts",
        kind="individual",
        name="Lê Thị Ví Dụ",
        id_kind="citizen_id",
        id_number="999123456789",
        date_of_birth="1990-02-03",
        email="le@example.invalid",
        language="en",
        bank_name="Sample Bank",
        bank_account_number="0011223344",
        exchange_id="EX1",
    )
    deposit = first.post(
        "office/deposits", account=opened["account"], amount=str(DEPOSIT), bank_reference="FT1"
    )
    approval = f"office/proposals/{deposit['id']}/approve"
    assert first.call("POST", approval).status == 422
    second.post(approval)
    return first, second, portal.signed_in(opened["username"], opened["password"])
