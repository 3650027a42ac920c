"""A seeded run in which a customer, the market, the exchange, staff and the ladder act at random.

After each act all comes to rest, and the promises about exits are checked.
"""

import random
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from functools import partial

from django.db.models import Q

from accounts.core import clock
from accounts.core.db.prepared import prepared
from accounts.core.refusals import Refusal
from accounts.customers.models import Account
from tests.support import promises
from tests.support.market import Market
from tests.support.world import CORN, terms
from trading.orders import services
from trading.orders.exits import flatten, setting, trailing, waiting
from trading.orders.messages import ExchangeStatus
from trading.orders.models import Instruction, Order
from trading.orders.terms import NO_BRACKET, Bracket, OrderType, Ticket
from trading.risk import forced_closes
from trading.treasury import account_closing

STEPS = 20
TICK = Decimal("0.25")

_SWEPT = Q(trail__isnull=False) | Q(full_quantity__isnull=False) | Q(status="waiting")
_to_sweep = prepared(lambda id_: Order.objects.filter(_SWEPT, account=id_).values_list("id"))
_version = prepared(lambda id_: Account.objects.filter(id=id_).values_list("version"))


class Run:
    def __init__(self, world, seed):
        self.world, self.random, self.keys = world, random.Random(seed), 0
        self.market = Market(world, self.random.choice([(2, 1, 2), (1, 1), (50,)]))
        self.account = world.customer(self.random.choice([190, 200, 260, 900]) * 1_000_000)
        self.as_owner = {"account_id": self.account.id, "by": self.account.customer.user}
        self.found, self.asked, self.sent, self.log = [], set(), [], []
        self.record, self.set_by_owner = promises.Record(self.account, []), []

    def play(self, script=""):
        """Returns the broken promises, as soon as there are any. `script` names the acts to play."""
        acts = {
            self.order: 6,
            self.pair: 2,
            self.close: 3,
            self.move: 4,
            self.fall: 2,
            self.wait: 2,
            self.repeat: 1,
        }
        acts |= {
            self.shrink: 1,
            self.reprice: 1,
            self.cancel: 1,
            self.set_exits: 2,
            self.flatten: 0.4,
            self.reverse: 0.5,
        }
        acts |= {
            self.correct: 1,
            self.exchange_cancels: 0.6,
            self.restrict: 0.2,
            self.force: 0.3,
            self.thin: 1,
        }
        named = [getattr(self, name) for name in script.split()]
        for act in (self.enter, *(named or self.random.choices(list(acts), list(acts.values()), k=STEPS))):
            self.step(act)
            if self.found:
                break
        self.market.store.close()
        return self.found and [*self.found, f"after {' '.join(self.log)}"]

    def step(self, act):
        self.log.append(act.__name__)
        self.may_unprotect = False
        version = _version(self.account.id)
        with suppress(Refusal):
            act()
        others = (
            self.move,
            self.fall,
            self.wait,
            self.correct,
            self.exchange_cancels,
            self.restrict,
            self.force,
        )
        if act not in others and _version(self.account.id) == version:
            return  # There was nothing to act on, so all is as it was last checked.
        self.market.settle()
        if _to_sweep(self.account.id):
            trailing.sweep()
            waiting.sweep()
        self.market.assess(self.account)
        before, self.record = self.record, promises.Record(self.account, self.tickets())
        self.found += [
            *promises.exits_follow(self.record, self.set_by_owner),
            *([] if self.may_unprotect else promises.protection_lasts(before, self.record)),
            *promises.nothing_opens(self.record, self.world.figures(self.account)),
            *promises.closes_are_announced(self.record),
            *promises.endings_are_told(self.record, self.asked),
        ]

    def tickets(self):
        return self.market.tickets(self.account)

    def net(self):
        return self.record.net

    def near(self, ticks=12):
        return self.market.last + TICK * self.random.randint(-ticks, ticks)

    def key(self):
        self.keys += 1
        return f"key-{self.keys}"

    def open_orders(self):
        return [order for _, order in sorted(self.record.orders.items()) if order.is_open]

    def send(self, service, **given):
        self.sent.append(partial(service, **self.as_owner, **given))
        return self.sent[-1]()

    # The customer

    def enter(self):
        sign = self.random.choice([1, -1])
        bracket = Bracket(
            stop_loss=450 - sign * Decimal(self.random.choice([2, 29])),
            take_profit=self.random.choice([None, 450 + sign * Decimal(6)]),
        )
        self.send(services.place_order, client_order_id=self.key(), terms=terms(5 * sign), bracket=bracket)

    def order(self):
        lots, last = self.random.choice([-6, -3, -2, -1, 1, 2, 3, 6]), self.market.last
        kind = self.random.choice([*OrderType, OrderType.LIMIT])
        limit, stop = self.near() if kind.has_limit else None, self.near() if kind.has_stop else None
        wanted, sign = terms(lots, limit, type=kind, stop_price=stop), 1 if lots > 0 else -1
        has_bracket = not kind.has_stop and self.random.random() < 0.4
        bracket = Bracket(stop_loss=self.near()) if has_bracket else NO_BRACKET
        order = self.send(services.place_order, client_order_id=self.key(), terms=wanted, bracket=bracket)
        self.market.settle()
        if stop is not None and sign * (stop - last) <= 0:
            self.found.append(f"meant: a stop at {stop} was taken with the market at {last}")
        first = order.fills.order_by("id").first()
        if has_bracket and first and sign * (first.price - bracket.stop_loss) <= 0:
            self.found.append(f"meant: a fill at {first.price} set off its own stop at {bracket.stop_loss}")
        filled = {ticket.id: ticket.filled for ticket in self.tickets()}
        for ticket in self.record.tickets:
            is_opposite = ticket.terms.side is not wanted.side and ticket.terms.type is OrderType.LIMIT
            is_at_its_price = first and not kind.has_stop and first.price == ticket.terms.limit_price
            if is_opposite and is_at_its_price and filled[ticket.id] > ticket.filled:
                self.found.append(f"meant: order {order.id} traded with its own account")

    def pair(self):
        lots = self.random.choice([-3, -1, 1, 3])
        legs = [
            self.random.choice([terms(lots, price), terms(lots, type=OrderType.STOP, stop_price=price)])
            for price in (self.near(), self.near())
        ]
        first, second = (Ticket(self.key(), leg) for leg in legs)
        orders = self.send(services.place_pair, first=first, second=second)
        self.market.settle()
        if sum(fill.quantity for order in orders for fill in order.fills.all()) > abs(lots):
            self.found.append("meant: both orders of a pair traded")

    def close(self):
        if held := abs(self.net()):
            lots = self.random.randint(1, held)
            if self.random.random() < 0.5:
                self.asked |= {o.id for o in self.open_orders() if lots == held and not o.closing}
                given = {"service": flatten.close_position, "contract": CORN, "quantity": lots}
            else:
                given = {"service": services.place_order, "terms": terms(-lots if self.net() > 0 else lots)}
            self.must_be_taken(partial(self.send, client_order_id=self.key(), **given))

    def shrink(self):
        if orders := [o for o in self.open_orders() if o.quantity - o.filled_quantity > 1]:
            order, self.may_unprotect = self.random.choice(orders), True
            self.asked |= {order.partner_id} - {None}
            self.must_be_taken(partial(self.world.amend, order, quantity=order.quantity - 1))

    def must_be_taken(self, act):
        try:
            act()
        except Refusal as refusal:
            if refusal.code not in ("market_locked", "being_closed"):
                self.found.append(f"reduce: refused as {refusal.code}")

    def reprice(self):
        if orders := self.open_orders():
            order = self.random.choice(orders)
            self.world.amend(order, **{"stop_price" if order.stop_price else "limit_price": self.near()})

    def cancel(self):
        if orders := self.open_orders():
            order, self.may_unprotect = self.random.choice(orders), True
            self.asked.add(order.id)
            self.world.cancel(order)

    def set_exits(self):
        sign = 1 if self.net() > 0 else -1
        profit, loss = (
            setting.Target(price=self.market.last + way * sign * TICK * self.random.randint(1, 40))
            if self.random.random() < 0.8
            else None
            for way in (1, -1)
        )
        trail = Decimal(2) if loss and self.random.random() < 0.3 else None
        self.may_unprotect = loss is None
        self.asked |= {o.id for o in self.open_orders() if (loss if o.stop_price else profit) is None}
        self.set_by_owner += setting.set_exits(
            **self.as_owner, contract=CORN, take_profit=profit, stop_loss=loss, trail=trail
        )

    def flatten(self):
        self.asked |= {order.id for order in self.open_orders() if not order.closing or not self.net()}
        self.send(flatten.flatten, client_order_id=self.key())

    def reverse(self):
        self.asked |= {order.id for order in self.open_orders() if not order.closing}
        self.send(flatten.reverse_position, contract=CORN, client_order_id=self.key())

    def repeat(self):
        counts = (self.account.order_set, Instruction.objects.filter(order__account=self.account))
        before = [each.count() for each in counts]
        for request in self.random.sample(self.sent, min(4, len(self.sent))):
            with suppress(Refusal):
                request()
        if before != [each.count() for each in counts]:
            self.found.append("told: a repeated key did something new")

    # Everybody else

    def move(self):
        self.market.move(min(max(self.near(), Decimal(420)), Decimal(480)))

    def fall(self):
        """Against the position: to a call, the cancel level, the liquidation level or the limit."""
        self.market.move(450 - (1 if self.net() > 0 else -1) * self.random.choice([4, 14, 22, 26, 28, 30]))

    def thin(self):
        self.market.depth[:] = self.random.choice([[1], [1, 1]])

    def wait(self):
        clock.move_to(clock.now() + timedelta(minutes=self.random.choice([1, 31])))
        self.market.venue.now = clock.now()

    def correct(self):
        if trades := [(t, trade) for t in self.tickets() for trade in t.unreversed_trades]:
            ticket, trade = self.random.choice(trades)
            self.market.venue.correct(
                ticket.refs[0], trade.id, self.random.randint(0, trade.quantity), trade.price
            )

    def exchange_cancels(self):
        if working := list(self.market.venue.books[CORN].tickets.values()):
            self.market.venue.end(self.random.choice(working), ExchangeStatus.CANCELLED, "By the exchange")

    def restrict(self):
        account_closing.restrict(account_id=self.account.id, reason="A check", by=self.world.staff)

    def force(self):
        asked = {"ground": "violation", "contract": CORN, "keep_lots": self.random.randint(0, 3)}
        forced_closes.order(account_id=self.account.id, **asked, reason="Art. 40", by=self.world.staff)
