"""A seeded run of faults: the real gateway and simulated exchange, joined by a wire that misbehaves."""

import random
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal

from django.db.models import F

from accounts.core import clock
from accounts.core.refusals import Refusal
from tests.support.world import CORN, terms
from trading.exchange.fix import orders as fix
from trading.exchange.fix.profiles import CQG, PLAIN
from trading.exchange.fix.wire import Tag
from trading.exchange.gateway import Gateway
from trading.exchange.link import LoggedOn, LoggedOut
from trading.exchange.simulator.order_handler import OrderHandler
from trading.exchange.simulator.store import Store
from trading.exchange.simulator.venue import Venue
from trading.markets.selectors import rulebook
from trading.orders import services, states
from trading.orders.exits import flatten
from trading.orders.models import Instruction, Order
from trading.orders.terms import Bracket, OrderType, Ticket, TimeInForce

CASH = 2_000_000_000
STEPS = 24


class Died(BaseException):
    """The gateway's process is gone, and all that it held in memory."""


class Wire:
    """An `OrderLink`. Requests keep their order, as on TCP, but any may be lost with the connection.
    Answers are also repeated, delayed and reordered."""

    def __init__(self, run, events):
        self.run, self.events, self.is_up = run, events, False
        self.requests, self.answers, self.sent = [], [], {}

    def send(self, request):
        self._put(fix.write(request, self.run.profile))

    def ask_for_missed_fills(self):
        if self.run.profile.lists_days_fills:
            self._put(fix.days_fills("fills"))

    def _put(self, message):
        self.run.maybe_die()
        if self.is_up:
            number = str(len(self.sent) + 1)
            self.sent[number] = message.plus(MsgSeqNum=number)
            self.requests.append(self.sent[number])
        self.run.maybe_die()

    def connect(self):
        self.is_up = True
        self.events.put(LoggedOn())
        self.answers += self.run.desk.greet()

    def drop(self):
        self.carry_requests(self.run.random.randint(0, len(self.requests)))
        self.is_up, self.requests, self.answers = False, [], []
        self.events.put(LoggedOut())

    def carry_requests(self, count):
        for _ in range(count):
            self.answers += self.run.desk.handle(self.requests.pop(0))

    def carry_answers(self):
        run, late = self.run, []
        if run.faulty(0.3):
            run.random.shuffle(self.answers)
        for message in self.answers:
            if run.faulty(0.25):
                late.append(message)
                if run.faulty(0.6):
                    continue
            if answer := fix.read(message, run.profile, self.sent.get(message.get(Tag.RefSeqNum))):
                self.events.put(answer)
        self.answers = late


class Run:
    def __init__(self, world, seed):
        self.world, self.random = world, random.Random(seed)
        self.profile = self.random.choice([PLAIN, CQG])
        self.accounts = [world.customer(CASH) for _ in range(2)]
        self.store, self.seconds, self.calm, self.keys = Store(":memory:"), 0, False, 0
        self.start_exchange()
        self.venue.move(CORN, Decimal(450))
        self.venue.commit(markets=True)
        self.start_gateway()

    def play(self):
        mishaps = [self.wait, self.drop_link, self.kill_gateway, self.kill_exchange, self.correct_a_trade]
        for _ in range(STEPS):
            act = self.random.choices(
                [self.trade, self.change, self.move_price, *mishaps], [12, 7, 5, 1, 1, 1, 1, 1]
            )[0]
            with suppress(Refusal):
                act()
            if self.random.random() < 0.7:
                self.pump()
        self.calm = True
        for round_ in range(20):
            self.pump()
            live = Instruction.objects.filter(state__in=Instruction.LIVE).exists()
            if round_ and not (live or self.wire.requests or self.wire.answers):
                return
            self.wait(6)

    def faulty(self, chance):
        return not self.calm and self.random.random() < chance

    # The machinery

    def start_exchange(self):
        self.venue = Venue(self.store, rulebook(), clock.now(), depth=(2, 1, 2))
        self.desk = OrderHandler(self.venue, self.profile)

    def start_gateway(self):
        def connect(events):
            self.wire = Wire(self, events)
            return self.wire

        self.gateway = Gateway(connect, timer=lambda: self.seconds)

    def pump(self):
        if not self.wire.is_up and not self.faulty(0.4):
            self.wire.connect()
        self.turn()
        requests = len(self.wire.requests)
        self.wire.carry_requests(self.random.randint(0, requests) if self.faulty(0.3) else requests)
        self.wire.carry_answers()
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
        messages = self.desk.dress(self.venue.commit(markets=True)[1])
        self.wire.answers += messages if self.wire.is_up else []

    # Mishaps

    def wait(self, seconds=None):
        passed = timedelta(seconds=seconds or self.random.choice([6, 60]))
        self.seconds += passed.seconds
        Instruction.objects.update(queued_at=F("queued_at") - passed, sent_at=F("sent_at") - passed)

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
            self.venue.correct(ticket.refs[0], trade.id, self.random.randint(0, trade.quantity), self.near())
            self.exchange_speaks()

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

    def change(self):
        account = self.random.choice(self.accounts)
        orders = list(Order.objects.filter(account=account, status__in=states.OPEN).order_by("id"))
        match (
            self.random.choice(["cancel", "cancel", "reprice", "reprice", "resize", "flatten"])
            if orders
            else "flatten"
        ):
            case "cancel":
                self.world.cancel(self.random.choice(orders))
            case "reprice":
                self.world.amend(self.random.choice(orders), limit_price=self.near())
            case "resize":
                self.world.amend(self.random.choice(orders), quantity=self.random.randint(1, 6))
            case "flatten":
                flatten.flatten(account_id=account.id, client_order_id=self.key(), by=account.customer.user)
