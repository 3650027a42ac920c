"""The main job through the REST API and the stream, against the real processes."""

import json
from contextlib import closing
from http.client import HTTPConnection
from itertools import pairwise

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from tests.support.demo import Api, eventually

CORN = "ZCEZ25"
APPLICATION = {
    "kind": "individual",
    "name": "Phạm Văn Thử",
    "id_kind": "citizen_id",
    "id_number": "999000000777",
    "date_of_birth": "1990-01-01",
    "email": "thu@example.invalid",
    "bank_name": "Sample Bank",
    "bank_account_number": "12345678",
}


class Listener:
    def __init__(self, socket, token):
        self.socket, self.heard = socket, []
        socket.send(json.dumps({"type": "auth", "token": token}))
        self.snapshot = self.hears("snapshot")

    def hears(self, kind, /, **expected):
        for _ in range(50):
            self.heard.append(message := json.loads(self.socket.recv(20)))
            if message["type"] == kind and all(
                message["data"][name] == value for name, value in expected.items()
            ):
                return message
        raise AssertionError(self.heard)


def test_the_six_steps(demo):
    staff = demo.staff
    opened = staff.post("office/accounts", **APPLICATION)
    again = staff.call("POST", "office/accounts", APPLICATION | {"id_number": "999 000 000 777"})
    assert (again.status, again.json["code"]) == (422, "duplicate_customer")
    token = Api(demo.url).post("auth/token", username=opened["username"], password=opened["password"])[
        "token"
    ]
    customer = Api(demo.url, token)

    with demo.stream() as socket:
        stream = Listener(socket, token)
        demo.approved("office/deposits", account=opened["account"], amount="100000000", bank_reference="FT1")
        stream.hears("account", balance="100000000")

        demo.price(CORN, "449.75")
        customer.order(CORN, 2)
        stream.hears("fill", price="450.00", quantity=2)
        resting = customer.reaches(customer.order(CORN, -1, limit_price="470"), "working")
        customer.delete(f"orders/{resting['id']}")
        stream.hears("order", id=resting["id"], status="cancelled")

        socket.send(json.dumps({"type": "subscribe", "contracts": [CORN]}))
        stream.hears("quote", last="450.00")
        demo.price(CORN, "460")
        stream.hears("account", equity="125400000", margin_ratio="173.32")

        for price in ("439.50", "440", "439.50"):
            demo.price(CORN, price)
        stream.hears("notice", kind="margin_call")
        assert [(call["amount"], call["status"]) for call in customer.all("margin-calls")] == [
            ("454200", "open")
        ]
        demo.price(CORN, "450")
        assert [call["status"] for call in customer.all("margin-calls")] == ["met"]

        paid, released = (customer.post("withdrawals", amount="10000000") for _ in range(2))
        stream.hears("account", withdrawable="6950800")
        demo.approved(f"office/withdrawals/{paid['id']}/pay")
        staff.post(f"office/withdrawals/{released['id']}/release", reason="Asked twice")
        stream.hears("account", balance="89300000", withdrawable="16950800")

    assert {b["seq"] - a["seq"] for a, b in pairwise(stream.heard)} == {1}
    mails = eventually(
        lambda: len(found := staff.all("sandbox/outbox")) == len(customer.all("notices")) and found
    )
    assert ["454.200 ₫" in mail["body"] for mail in mails].count(True) == 1


def test_the_risk_role_meets_a_call_by_itself_when_money_arrives(demo):
    customer = demo.customer(37_000_000)
    demo.price("ZCEH26", "450")
    customer.reaches(customer.order("ZCEH26", 1), "filled")
    demo.price("ZCEH26", "440")
    (call,) = customer.all("margin-calls")
    demo.approved("office/deposits", account=customer.account, amount=call["amount"], bank_reference="FT2")
    assert eventually(lambda: customer.all("margin-calls")[0]["status"] == "met")


def test_customers_match_each_other_in_parts_and_a_bracket_follows(demo):
    wheat, buyer, seller = "ZWAZ25", demo.customer(500_000_000), demo.customer(500_000_000)
    demo.price(wheat, "550")
    entry = buyer.reaches(
        buyer.order(wheat, 3, limit_price="550", take_profit="560", stop_loss="545"), "working"
    )
    seller.reaches(seller.order(wheat, -2), "filled")
    eventually(lambda: [order["status"] for order in buyer.all("orders?open=true")] == ["working"] * 3)
    buyer.delete(f"orders/{entry['id']}")
    demo.price(wheat, "545")
    eventually(lambda: buyer.all("orders?open=true") == [])
    assert [(fill["side"], fill["quantity"], fill["price"]) for fill in buyer.all("fills")] == [
        ("sell", 2, "544.75"),
        ("buy", 2, "550.00"),
    ]


def test_crude_trades_below_zero_and_the_exchange_cancels_the_trade(demo):
    customer = demo.customer(500_000_000)
    demo.price("CLEU25", "-37.64")
    customer.reaches(customer.order("CLEU25", 1, limit_price="-37.60"), "filled")
    (fill,) = customer.all("fills")
    assert (fill["price"], customer.get("account")["required_margin"]) == ("-37.63", "182595600")
    assert demo.staff.call("POST", f"sandbox/fills/{fill['id']}/correct").status == 204
    assert (customer.all("positions"), customer.get("account")["equity"]) == ([], "500000000")


@pytest.mark.parametrize(
    ("first", "code"), [({"type": "auth", "token": "wrong"}, 4401), ({"type": "subscribe"}, 4401)]
)
def test_a_socket_that_does_not_sign_in_is_closed(demo, first, code):
    with demo.stream() as socket:
        socket.send(json.dumps(first))
        with pytest.raises(ConnectionClosed) as closed:
            socket.recv(20)
    assert closed.value.rcvd.code == code


def test_json_may_come_in_chunks_up_to_its_limit(demo):
    customer = demo.customer()

    def status(*chunks):
        headers = {"Authorization": f"Bearer {customer.token}", "Content-Type": "application/json"}
        with closing(HTTPConnection("127.0.0.1", demo.port, timeout=60)) as connection:
            connection.request("POST", "/api/v1/watchlist", iter(chunks), headers)
            return connection.getresponse().status

    assert (status(b'{"contract"', b': "ZCEZ25"}'), status(b" " * 40_000, b" " * 26_000)) == (200, 413)


def test_another_sites_page_cannot_use_the_cookie(demo):
    with pytest.raises(InvalidStatus, match="403"):
        demo.stream(
            origin="https://example.invalid", additional_headers={"Cookie": f"portal_{demo.port}=session"}
        )


@pytest.mark.parametrize(("mishap", "code"), [("revoke", 4401), ("nonsense", 4400), ("flood", 4429)])
def test_a_signed_in_socket_is_closed_with_its_cause(demo, mishap, code):
    customer = demo.customer()

    def misbehave(socket):
        Listener(socket, customer.token)
        if mishap == "revoke":
            customer.call("DELETE", "auth/token")
        for message in {"nonsense": ["{"], "flood": ['{"type": "subscribe", "contracts": []}'] * 150}.get(
            mishap, []
        ):
            socket.send(message)
        for _ in range(4):
            socket.recv(20)

    with demo.stream() as socket, pytest.raises(ConnectionClosed) as closed:
        misbehave(socket)
    assert closed.value.rcvd.code == code


def test_days_close_in_three_currencies(demo):
    customer = demo.customer(1_000_000_000, "organization")
    for contract, price in (("ZSEX25", "1049.75"), ("TRUV25", "319.9"), ("MPOU25", "3899")):
        demo.price(contract, price)
        customer.reaches(customer.order(contract, 1), "filled")
    day, lasting = (
        customer.order("ZSEX25", 1, limit_price="1000", time_in_force=each) for each in ("day", "gtc")
    )
    customer.reaches(lasting, "working")

    closed = demo.staff.post("sandbox/close-day", settlements={"ZSEX25": "1052", "TRUV25": "321"})
    assert (closed["trade_date"], closed["now"][:13]) == ("2025-05-20", "2025-05-21T10")
    statement = customer.get("statements/2025-05-20")
    assert (statement["closing_balance"], int(statement["daily_pnl"])) == (
        "998950000",
        100 * 26_100 + 5000 * 187,
    )
    assert [customer.get(f"orders/{order['id']}")["status"] for order in (day, lasting)] == [
        "expired",
        "working",
    ]
    assert customer.get("contracts/ZSEX25")["band"] == {"low": "967.00", "high": "1137.00"}

    demo.price("ZSEX25", "1053")
    demo.staff.post("sandbox/clock", now="2025-05-31T12:00:00+07:00")
    assert [customer.get(f"statements/2025-05-{day}")["daily_pnl"] for day in (21, 30)] == ["1305000", "0"]
    assert customer.get("contracts/ZSEX25")["phase"] == "closed"
    assert (
        demo.staff.call("POST", "sandbox/clock", {"now": "2025-05-20T12:00:00+07:00"}).json["code"]
        == "clock_backward"
    )
    assert demo.portal("check-books").returncode == 0
