"""The simulated exchange in corn, joined straight to the outbox: no session, no gateway and no faults."""

from decimal import Decimal

from accounts.core import clock
from tests.support.world import CORN
from trading.exchange.fix import orders as fix
from trading.exchange.fix.profiles import PLAIN
from trading.exchange.simulator.order_handler import OrderHandler
from trading.exchange.simulator.store import Store
from trading.exchange.simulator.venue import Venue
from trading.markets.quote import book_side
from trading.markets.selectors import rulebook
from trading.orders.execution import outbox, reports
from trading.orders.terms import Side
from trading.risk import ladder


class Market:
    """It opens at 450, with a band of 420 to 480. `depth` is the lots quoted at each tick from the price."""

    def __init__(self, world, depth=(200,)):
        self.world, self.store, self.depth = world, Store(":memory:"), list(depth)
        self.venue = Venue(self.store, rulebook(), clock.now(), self.depth)
        self.desk, self.sent = OrderHandler(self.venue, PLAIN), 0
        self.move("450")

    @property
    def last(self):
        return self.venue.books[CORN].market.last

    def move(self, price):
        self.venue.move(CORN, Decimal(price))
        self.settle()

    def settle(self, *, always_quote=True):
        """Carry requests and answers until neither side has any more."""
        sent = self.sent
        self.hear()
        for _ in range(20):
            if not (requests := outbox.take()):
                break
            self.sent += len(requests)
            for request in requests:
                self.desk.take(fix.write(request, PLAIN))
                self.hear()
        else:
            raise AssertionError("The portal does not stop asking.")
        if always_quote or self.sent != sent:
            self.quote()

    def quote(self):
        book = self.venue.books[CORN]
        bids, asks = ([(level.price, level.lots) for level in book.depth(side, 5)] for side in Side)
        self.world.price(self.last, **book_side("bid", bids), **book_side("ask", asks))

    def assess(self, account):
        """As the risk role does, for as long as a forced close has a step to take."""
        for _ in range(40):
            sent, is_being_closed = self.sent, ladder.assess(account_id=account.id).is_being_closed
            self.settle(always_quote=False)
            if not is_being_closed or self.sent == sent:
                return
        raise AssertionError("The forced close does not end.")

    def place(self, account, *args, **kwargs):
        order = self.world.place(account, *args, **kwargs)
        self.settle()
        order.refresh_from_db()
        return order

    def tickets(self, account):
        return [ticket for ticket in self.store.everything() if ticket.account == account.exchange_id]

    def resting(self, account):
        """What works at the exchange, as sorted (type, signed lots, price)."""
        return sorted(
            (t.terms.type, t.terms.side.sign * t.unfilled, t.terms.stop_price or t.terms.limit_price)
            for t in self.tickets(account)
            if t.unfilled
        )

    def hear(self):
        for message in self.venue.commit(markets=True)[1]:
            reports.receive(fix.read(message, PLAIN))
