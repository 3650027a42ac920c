from datetime import UTC, datetime
from decimal import Decimal

import pytest

from tests.support.world import terms
from trading.exchange.fix import orders, quotes, wire
from trading.exchange.fix.profiles import CQG
from trading.exchange.fix.wire import Message
from trading.orders.messages import ChangeRefused, NeverSeen, Request, RequestType, StatusRefused, TradeChange
from trading.orders.terms import OrderType

NOW = datetime(2025, 5, 20, 3, tzinfo=UTC)
REPORT = "35=8|11=b|41=a|1=286|55=F.US.CLEU25|54=2|14=2.0000|17=9|60=20250520-03:00:00|"


def parse(text):
    return Message.parse(text.replace("|", "\x01"))


def read(text, rejected=None):
    return orders.read(parse(text), CQG, rejected)


def written(ask, order):
    return orders.write(Request(ask=ask, ref="b", account="286", terms=order, time=NOW), CQG)


def test_a_stop_order_carries_no_limit_price():
    fields = dict(
        written(RequestType.NEW, terms(2, type=OrderType.STOP, stop_price=Decimal("450.25000000"))).fields
    )
    assert (fields[55], fields[99], fields[60], 44 in fields) == (
        "F.US.ZCEZ25",
        "450.25",
        "20250520-03:00:00.000",
        False,
    )


def test_a_fill_is_read_exactly():
    report = read(REPORT + "20=0|39=2|150=2|32=2.0000|31=-37.63")
    assert (report.contract, report.status, report.filled_quantity) == ("CLEU25", "filled", 2)
    assert (report.execution.quantity, report.execution.price, report.execution.time) == (
        2,
        Decimal("-37.63"),
        NOW,
    )


def test_a_pending_change_accepts_nothing_even_when_it_brings_a_fill():
    assert read(REPORT + "20=0|39=E|150=E") is None
    assert read(REPORT + "20=0|39=E|150=1|32=1|31=5").ref == "a"


def test_a_status_or_a_cancelled_trade_is_never_a_new_fill():
    assert read(REPORT + "20=3|39=2|150=2|32=2|31=5").execution is None
    assert read(REPORT + "20=1|39=2|150=2|32=2|31=5|19=8") == TradeChange(ref="b", id="9", refers_to="8")


def test_a_reject_answers_the_request_that_it_refers_to():
    assert read("35=3|58=No", written(RequestType.NEW, terms(1))).status == "rejected"
    assert read("35=3|58=No", written(RequestType.CANCEL, terms(1))) == ChangeRefused(ref="b", text="No")
    assert read("35=j|380=1", written(RequestType.STATUS, terms(1))) == NeverSeen(ref="b")
    # Too busy to say is not the same as never having had it.
    assert read("35=j|380=4", written(RequestType.STATUS, terms(1))) == StatusRefused(ref="b")


@pytest.mark.parametrize(
    "text",
    [
        "35=UBR|20022=3",
        REPORT + "20=0|39=Y|150=8",
        REPORT + "20=0|39=2|150=2|32=1.5|31=5",
        REPORT + "20=0|39=2|150=2|32=1|31=NaN",
        REPORT + "20=0|39=2|150=2|32=1",
    ],
)
def test_what_is_not_understood_is_not_guessed(text):
    with pytest.raises(ValueError, match=r"\w"):
        read(text, written(RequestType.STATUS, terms(1)))


def test_secrets_are_masked():
    assert wire.printable("35=A\x0196=p=ss\x01196=x\x0120030=123\x01") == "35=A|96=***|196=x|20030=***|"


def test_a_status_stays_with_the_quotes_that_follow_it():
    reader, now = quotes.Reader(CQG), datetime.now(UTC)
    snapshot = parse("35=W|55=F.US.ZCEZ25|60=20250520-03:00:00|268=1|269=2|270=450|272=20250520")

    assert reader.take(parse("35=f|55=F.US.ZCEZ25|75=20250520|326=17|333=-5|332=495"), now) is None
    traded = reader.take(snapshot, now)
    halted = reader.take(parse("35=f|55=F.US.ZCEZ25|75=20250520|326=2"), now)

    assert (traded.phase, traded.band_low, halted.phase, halted.last) == ("open", -5, "halted", 450)
