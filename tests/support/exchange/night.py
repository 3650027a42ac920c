"""The end of a run of faults: a customer sleeps on a stop-loss, while others act and the wire misbehaves.

Each act starts and ends at rest, so that the promises which compare before and after can be checked.
"""

from contextlib import suppress
from decimal import Decimal

from accounts.core.refusals import Refusal
from tests.support import promises
from tests.support.exchange.faults import CASH
from tests.support.world import CORN
from trading.orders.exits import flatten
from trading.orders.messages import ExchangeStatus
from trading.orders.terms import Bracket, OrderType
from trading.risk import forced_closes, ladder

LOTS = 3


class Night:
    def __init__(self, run):
        self.run, self.world, self.random = run, run.world, run.random
        self.account, self.found = self.world.customer(CASH), []
        self.sign = self.random.choice([1, -1])
        run.accounts.append(self.account)

    def play(self, script=""):
        """Returns the broken promises. `script` names the acts to play."""
        acts = [self.exchange_cancels, self.force, self.close_a_part, self.place_a_stop]
        self.through_faults(self.enter)
        for act in [getattr(self, name) for name in script.split()] or self.random.sample(acts, 2):
            before = self.record()
            self.through_faults(act)
            self.found += promises.protection_lasts(before, self.record())
        return self.found

    def record(self):
        everything = self.run.store.everything()
        return promises.Record(self.account, [t for t in everything if t.account == self.account.exchange_id])

    def through_faults(self, act):
        self.run.venue.move(CORN, self.run.near(0))  # The exchange quotes new lots.
        self.world.price(self.run.venue.books[CORN].market.last)
        self.run.exchange_speaks()
        self.run.come_to_rest()
        self.run.calm = False
        with suppress(Refusal):
            act()
        for step in (self.run.pump, self.random.choice([*self.run.mishaps, self.run.pump]), self.run.pump):
            self.run.tick()
            step()
        for _ in range(6):
            self.run.come_to_rest()
            if not ladder.assess(account_id=self.account.id).is_being_closed:
                break
        self.run.come_to_rest()

    def enter(self):
        stop = self.run.near(0) - self.sign * Decimal(10)
        self.world.place(self.account, self.sign * LOTS, bracket=Bracket(stop_loss=stop))

    def exchange_cancels(self):
        working = self.run.venue.books[CORN].tickets.values()
        if own := [ticket for ticket in working if ticket.account == self.account.exchange_id]:
            self.run.venue.end(self.random.choice(own), ExchangeStatus.CANCELLED, "By the exchange")
            self.run.exchange_speaks()

    def force(self):
        asked = {"ground": "violation", "contract": CORN, "keep_lots": self.random.randint(0, LOTS - 1)}
        forced_closes.order(account_id=self.account.id, **asked, reason="Art. 40", by=self.world.staff)
        ladder.assess(account_id=self.account.id)

    def close_a_part(self):
        if not self.record().net:
            return
        owner = {"account_id": self.account.id, "by": self.account.customer.user}
        try:
            flatten.close_position(**owner, contract=CORN, client_order_id=self.run.key(), quantity=1)
        except Refusal as refusal:
            if refusal.code != "being_closed":
                self.found.append(f"reduce: refused as {refusal.code}")

    def place_a_stop(self):
        last, price = self.run.venue.books[CORN].market.last, self.run.near(12)
        self.world.place(self.account, self.sign, type=OrderType.STOP, stop_price=price)
        if self.sign * (price - last) <= 0:
            self.found.append(f"meant: a stop at {price} was taken with the market at {last}")
