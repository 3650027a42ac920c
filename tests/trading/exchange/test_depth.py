from django.utils import timezone

from accounts.core import clock
from tests.support.world import CORN
from trading.exchange.fix import quotes, wire
from trading.exchange.fix.profiles import PROFILES
from trading.exchange.fix.wire import Message


def test_a_snapshot_gives_five_levels_a_side_in_whatever_order_they_come(world):
    profile = next(iter(PROFILES.values()))
    snapshot = Message.of("W", Symbol=profile.symbol(CORN), TransactTime=clock.now())
    for name, price in [*(("bid", price) for price in (-3, 0, 1, -1, -4, -2)), ("ask", 10), ("ask", 2)]:
        snapshot = snapshot.plus(MDEntryType=wire.ENTRIES[name], MDEntryPx=price, MDEntrySize=price + 5)
    quote = quotes.read(snapshot, profile, timezone.now())
    assert (quote.bid, quote.bid_size, quote.ask, quote.depth) == (1, 6, 2, "0x5 -1x4 -2x3 -3x2|10x15")


def test_a_vendor_pushes_levels_and_a_lone_best_price_clears_its_side(world):
    api = world.api(world.staff)

    def push(**tick):
        pushed = api.post("feed/prices", {"ticks": [{"contract": CORN, "time": clock.now(), **tick}]})
        (quote,) = api.get("quotes").json()["results"]
        return pushed.status_code, quote["bid"], quote["ask"], quote["depth"]

    bids, asks = ([{"price": p, "size": 3} for p in side] for side in (["449", "449.50"], ["451", "452"]))
    assert push(bids=bids, asks=asks) == (204, "449.50", "451.00", "449x3|452x3")
    assert push(bid="448") == (204, "448.00", "451.00", "|452x3")
    assert push(asks=asks * 3) == (400, "448.00", "451.00", "|452x3")
    assert push(asks=[]) == (204, "448.00", None, "|")
