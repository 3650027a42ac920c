"""A seeded run of faults: the real gateway and simulated exchange, joined by a wire that misbehaves."""

import random
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from django.db.models import Q

from accounts.controls import proposals
from accounts.core import clock
from accounts.core.refusals import Refusal
from accounts.users.models import User
from tests.support.exchange.scripted import age_requests
from tests.support.exchange.wires import Record, ResendingWire, Wire
from tests.support.world import CORN, terms
from trading.exchange.fix.profiles import CQG, PLAIN
from trading.exchange.fix.wire import Message, Tag
from trading.exchange.gateway import Gateway
from trading.exchange.simulator.order_handler import OrderHandler
from trading.exchange.simulator.store import Store
from trading.exchange.simulator.venue import Venue
from trading.markets.selectors import rulebook
from trading.orders import doubts, recovery, services, states
from trading.orders.breaks import open_break
from trading.orders.exits import flatten, setting, waiting
from trading.orders.models import SHORT_OF_FILLS, Break, Instruction, Order
from trading.orders.terms import Bracket, OrderType, Ticket, TimeInForce
from trading.treasury import account_closing

CASH = 2_000_000_000
STEPS = 24


class Died(BaseException):
    """The gateway's process is gone, and all that it held in memory."""


class Run:
    """The seed also picks the counterparty. Only one that resends may be without status requests."""

    def __init__(self, world, seed):
        self.world, self.random = world, random.Random(seed)
        self.profile = self.random.choice([PLAIN, replace(PLAIN, version="4.4"), CQG, CQG])
        self.is_cqg = self.profile is CQG
        self.record = Record() if not self.is_cqg and self.random.random() < 0.6 else None
        self.gives_status = not self.record or self.random.random() < 0.4
        self.in_order = bool(self.record) or self.random.random() < 0.5
        self.accounts = [world.customer(CASH) for _ in range(2)]
        self.store, self.seconds, self.calm, self.keys = Store(":memory:"), 0, False, 0
        self.now, self.expected_breaks, self.asked = clock.now(), set(), set()
        self.start_exchange()
        self.venue.move(CORN, Decimal(450))
        self.venue.commit(markets=True)
        self.start_gateway()

    def play(self):
        acts = {self.trade: 12, self.change: 7, self.move_price: 5, self.book_missed_fills: 2}
        acts |= {self.protect: 3, self.close_a_part: 3, self.restrict: 0.3}
        acts |= dict.fromkeys([*self.mishaps, self.correct_a_trade], 1)
        if self.in_order:
            acts |= {self.restate: 1, self.act_elsewhere: 2 * self.is_cqg}
        for _ in range(STEPS):
            self.tick()
            with suppress(Refusal):
                self.random.choices(list(acts), list(acts.values()))[0]()
            if self.random.random() < 0.7:
                self.pump()
        self.come_to_rest()

    def come_to_rest(self):
        self.calm = True
        for round_ in range(30):
            waiting.sweep()
            self.pump()
            live = Instruction.objects.filter(state__in=Instruction.LIVE).exists()
            live |= round_ < 6 and Order.objects.filter(full_quantity__isnull=False).exists()
            if round_ and not (live or self.wire.is_busy):
                return
            if round_ > 8 and not self.gives_status:
                self.see_to_stuck_orders()
            self.wait(6)

    @property
    def mishaps(self):
        return [self.wait, self.drop_link, self.kill_gateway, self.kill_exchange]

    def tick(self):
        self.now = self.venue.now = self.now + timedelta(milliseconds=1)

    def faulty(self, chance):
        return not self.calm and self.random.random() < chance

    # The machinery

    def start_exchange(self):
        self.venue = Venue(self.store, rulebook(), self.now, (2, 1, 2), 1 if self.is_cqg else None)
        self.desk = OrderHandler(self.venue, self.profile)

    def answer(self, request):
        self.tick()
        if request.type == "H" and not self.gives_status:
            return [
                Message.of("j", RefSeqNum=request.get(Tag.MsgSeqNum), RefMsgType="H", BusinessRejectReason=3)
            ]
        return self.desk.handle(request)

    def start_gateway(self):
        def connect(events):
            self.wire = (ResendingWire if self.record else Wire)(self, events)
            return self.wire

        self.gateway = Gateway(connect, timer=lambda: self.seconds)

    def pump(self):
        if not self.wire.is_connected and not self.faulty(0.4):
            self.wire.connect()
        self.turn()
        self.wire.carry()
        self.turn()

    def turn(self):
        self.seconds += 0.3
        try:
            self.maybe_die()
            self.gateway.turn(wait_seconds=0)
        except Died:
            self.kill_gateway()

    def maybe_die(self):
        if self.faulty(0.025):
            raise Died

    def exchange_speaks(self):
        self.wire.say(self.desk.dress(self.venue.commit(markets=True)[1]))

    # Mishaps

    def wait(self, seconds=None):
        passed = seconds or self.random.choice([6, 60])
        self.seconds += passed
        age_requests(passed)

    def drop_link(self):
        self.wire.drop()

    def kill_gateway(self):
        self.wire.drop()
        self.start_gateway()

    def kill_exchange(self):
        self.wire.drop()
        self.start_exchange()

    def correct_a_trade(self):
        trades = [(ticket, trade) for ticket in self.store.everything() for trade in ticket.unreversed_trades]
        if trades:
            ticket, trade = self.random.choice(trades)
            lots, reopen = (
                self.random.randint(0, trade.quantity),
                self.in_order and self.random.random() < 0.5,
            )
            self.expected_breaks |= {"altered"} if reopen else set()
            self.venue.correct(ticket.refs[0], trade.id, lots, self.near(), reopen)
            self.exchange_speaks()

    def resting(self):
        return [
            each for each in self.venue.books[CORN].tickets.values() if each.terms.type is OrderType.LIMIT
        ]

    def restate(self):
        if tickets := self.resting():
            ticket = self.random.choice(tickets)
            self.venue.restate(ticket.refs[0], ticket.filled + self.random.randint(1, 6), self.near())
            self.expected_breaks |= {"altered", "overfill"}
            self.exchange_speaks()

    def act_elsewhere(self):
        """A dealer places, amends or cancels an order in CQG's own program."""
        ours = [each for each in self.resting() if not any(ref.startswith("CQG_") for ref in each.refs)]
        ref, act = f"CQG_{self.key()}", self.random.choice(["place", "amend", "cancel"]) if ours else "place"
        if act == "place":
            self.venue.enter(ref, self.random.choice(self.accounts).exchange_id, terms(2, self.near()))
        else:
            ticket = self.random.choice(ours)
            new = replace(ticket.terms, quantity=ticket.terms.quantity + 1, limit_price=self.near())
            self.venue.change(ref, ticket.refs[-1], new if act == "amend" else None)
        self.expected_breaks |= {"unknown_order"} if act == "place" else {"altered", "overfill"}
        self.exchange_speaks()

    # Staff, who can read the exchange's record

    def ticket_of(self, order):
        return next(filter(None, (self.venue.find(each.ref) for each in order.instructions.all())), None)

    def approve(self, draft, order, **terms):
        open_break(Break.Kind.UNANSWERED, "Looked into", order)
        found = Break.objects.filter(order=order).latest("id")
        proposal = proposals.propose(draft(break_id=found.id, reason="Checked", by=self.world.staff, **terms))
        proposals.approve(proposal_id=proposal.id, by=User.objects.get_or_create(username="second")[0])

    def book_missed_fills(self):
        for order in Order.objects.filter(SHORT_OF_FILLS, has_staff_fills=False, restated_at=None).order_by(
            "id"
        ):
            booked = set(order.fills.values_list("execution_id", flat=True))
            for trade in self.ticket_of(order).trades:
                if not (trade.refers_to or trade.id in booked) and trade.filled <= order.reported_quantity:
                    terms = {"lots": trade.quantity, "price": trade.price, "time": clock.now()}
                    self.approve(recovery.draft_missed_fill, order, **terms)

    def see_to_stuck_orders(self):
        for order in doubts.stuck_orders().order_by("id"):
            if self.ticket_of(order):
                self.cancel(order)
            else:
                self.approve(recovery.draft_order_end, order)

    # The market and its customers

    def near(self, ticks=4):
        return self.venue.books[CORN].market.center + Decimal("0.25") * self.random.randint(-ticks, ticks)

    def move_price(self):
        self.venue.move(CORN, self.near())
        self.world.price(self.venue.books[CORN].market.last)
        self.exchange_speaks()

    def key(self):
        self.keys += 1
        return f"key-{self.keys}"

    def trade(self):
        account, lots = self.random.choice(self.accounts), self.random.choice([-6, -3, -2, -1, 1, 2, 3, 6])
        lasting, price = (
            self.random.choice([TimeInForce.DAY] * 3 + [TimeInForce.IOC, TimeInForce.FOK]),
            self.near(),
        )
        stop = {"type": OrderType.STOP, "stop_price": self.near()}
        match self.random.choice(["market", "limit", "limit", "stop", "stop_limit", "bracket", "pair"]):
            case "market":
                self.world.place(account, lots)
            case "limit":
                self.world.place(account, lots, price, time_in_force=lasting)
            case "stop":
                self.world.place(account, lots, **stop)
            case "stop_limit":
                self.world.place(account, lots, price, **stop | {"type": OrderType.STOP_LIMIT})
            case "bracket":
                reach = Decimal("0.75") * (1 if lots > 0 else -1)
                self.world.place(
                    account, lots, price, bracket=Bracket(take_profit=price + reach, stop_loss=price - reach)
                )
            case "pair":
                first, second = (
                    Ticket(self.key(), terms(lots, price)),
                    Ticket(self.key(), terms(lots, **stop)),
                )
                services.place_pair(
                    account_id=account.id, first=first, second=second, by=account.customer.user
                )

    def cancel(self, order):
        self.asked.add(order.id)
        self.world.cancel(order)

    def holder(self):
        account = self.random.choice([a for a in self.accounts if self.world.positions(a)] or self.accounts)
        lots = self.world.positions(account).get(CORN, 1)
        return account, lots, {"account_id": account.id, "contract": CORN, "by": account.customer.user}

    def protect(self):
        _, lots, given = self.holder()
        reach = self.random.randint(1, 3) * (1 if lots > 0 else -1)
        profit, loss = (setting.Target(price=self.near(0) + way * reach) for way in (1, -1))
        setting.set_exits(**given, take_profit=profit, stop_loss=loss)

    def close_a_part(self):
        account, lots, given = self.holder()
        self.asked |= {order.id for order in account.order_set.filter(Q(closing=False) | Q(type="market"))}
        flatten.close_position(
            **given, client_order_id=self.key(), quantity=self.random.randint(1, abs(lots))
        )

    def restrict(self):
        account = self.random.choice(self.accounts)
        account_closing.restrict(account_id=account.id, reason="A check", by=self.world.staff)

    def change(self):
        account = self.random.choice(self.accounts)
        orders = list(Order.objects.filter(account=account, status__in=states.OPEN).order_by("id"))
        match (
            self.random.choice(["cancel", "cancel", "reprice", "reprice", "resize", "flatten"])
            if orders
            else "flatten"
        ):
            case "cancel":
                self.cancel(self.random.choice(orders))
            case "reprice":
                self.world.amend(self.random.choice(orders), limit_price=self.near())
            case "resize":
                self.world.amend(self.random.choice(orders), quantity=self.random.randint(1, 6))
            case "flatten":
                self.asked |= {order.id for order in orders}
                flatten.flatten(account_id=account.id, client_order_id=self.key(), by=account.customer.user)
