"""The simulated exchange itself: its rules and its memory, with no socket and no clock of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from itertools import count

from trading.exchange.fix.wire import Message
from trading.exchange.simulator import price_limits, reports
from trading.exchange.simulator.book import Book
from trading.exchange.simulator.price_limits import Status
from trading.exchange.simulator.state import Market, Ticket, Trade
from trading.exchange.simulator.store import Store
from trading.markets.contracts import Contract, UnknownContract
from trading.markets.rulebook import Rulebook
from trading.orders.messages import ExchangeStatus
from trading.orders.terms import Terms, TimeInForce


class Refused(Exception):
    pass


class Venue:
    def __init__(
        self,
        store: Store,
        rules: Rulebook,
        now: datetime,
        depth: Sequence[int],
        protection_ticks: int | None = None,
    ) -> None:
        """With `protection_ticks` it treats market and stop orders as CME does."""
        self.protection_ticks = protection_ticks
        self.store, self.rules, self.now = store, rules, now
        self.books: dict[str, Book] = {}
        self.moved: set[str] = set()
        """Contracts whose quote has changed since it was last published."""
        self._depth = depth
        self._unsaved: dict[int, Ticket] = {}
        self._unsaved_markets: set[str] = set()
        self._unsaved_refs: dict[str, int] = {}
        self._statuses: dict[str, tuple[date, Status]] = {}
        self._unsent: list[Message] = []
        for market in store.markets():
            self._open_book(market)
        working = list(store.working())
        for ticket in working:
            self.books[ticket.terms.contract].keep(ticket)
        self._ids = count(store.last_id() + 1)
        self._places = count(max((ticket.place for ticket in working), default=0) + 1)

    def commit(self, *, markets: bool = False) -> tuple[list[Ticket], list[Message]]:
        """Save what has changed, and only then hand over its reports, so that no crash can undo one."""
        tickets, messages = list(self._unsaved.values()), self._unsent
        codes = self.books.keys() if markets else self._unsaved_markets
        if tickets or markets:
            self.store.save(tickets, [self.books[code].market for code in codes])
            self._unsaved_markets = set()
        self._unsaved, self._unsaved_refs, self._unsent = {}, {}, []
        return tickets, messages

    def save(self) -> None:
        """So that the store can be searched. The reports still wait for the commit."""
        self.store.save(self._unsaved.values(), [self.books[code].market for code in self._unsaved_markets])

    def say(self, messages: list[Message]) -> None:
        self._unsent += messages

    def find(self, ref: str) -> Ticket | None:
        id_ = self._unsaved_refs.get(ref) or self.store.id_of(ref)
        if id_ is None:
            return None
        working = (book.tickets[id_] for book in self.books.values() if id_ in book.tickets)
        return self._unsaved.get(id_) or next(working, None) or self.store.ticket(id_)

    # Members' requests

    def enter(self, ref: str, account: str, terms: Terms) -> None:
        ticket = Ticket(
            id=next(self._ids), account=account, terms=terms, refs=[ref], asleep=terms.type.has_stop
        )
        try:
            contract = self._check(terms)
            if not self.status(terms.contract).phase.takes(terms.type, terms.time_in_force):
                raise Refused("The market's phase does not take this order")
        except Refused as refusal:
            self.end(ticket, ExchangeStatus.REJECTED, str(refusal))
            return
        lasts = {TimeInForce.GTC: contract.last_trading, TimeInForce.GTD: terms.expire_date}
        today = self.day(terms.contract)
        ticket.last_day = min(lasts.get(terms.time_in_force) or today, contract.last_trading)
        if ticket.last_day < today:
            self.end(ticket, ExchangeStatus.EXPIRED, "")
            return
        self._queue(ticket, replaced=False)

    def change(self, ref: str, previous_ref: str, terms: Terms | None) -> None:
        """Amend to these terms, which loses the order's place (Art. 31); with none, cancel."""
        ticket = self.find(previous_ref)
        try:
            if ticket is None or not ticket.unfilled or previous_ref != ticket.refs[-1]:
                raise Refused("No such working order")
            phase = self.status(ticket.terms.contract).phase
            if not (phase.takes_amendments if terms else phase.takes_cancellations):
                raise Refused("The market's phase does not take this change")
            if terms:
                new = {name: getattr(terms, name) for name in ("quantity", "limit_price", "stop_price")}
                if terms != replace(ticket.terms, **new) or terms.quantity <= ticket.filled:
                    raise Refused("Only prices and the unfilled quantity can change")
                self._check(terms, unchanged=(ticket.terms.limit_price, ticket.terms.stop_price))
        except Refused as refusal:
            if ticket:
                ticket.refused[ref] = str(refusal)
            self._tell(
                ticket, reports.change_refused(ticket, ref, str(refusal), self.now, cancel=terms is None)
            )
            return
        ticket.refs.append(ref)
        if terms:
            ticket.terms = terms
            self._queue(ticket, replaced=True)
        else:
            self.end(ticket, ExchangeStatus.CANCELLED, "")

    # The exchange's own acts

    def advance(self, now: datetime) -> None:
        """Expire orders and settle prices whose trade date has ended, however far the clock has jumped."""
        self.now = now
        for code, book in self.books.items():
            today, product = self.day(code), self.contract(code).product
            if book.tick != product.tick_size:  # Staff have corrected a product that nobody has traded.
                book.tick, market = product.tick_size, book.market
                market.anchor = market.center = market.last = market.settlement = product.sample_price
            if code not in self._statuses or self._statuses[code][0] != today:
                for ticket in [t for t in book.tickets.values() if t.last_day and t.last_day < today]:
                    self.end(ticket, ExchangeStatus.EXPIRED, "")
            if book.market.settled_on < (ended := self.rules.previous_trade_date(product, today)):
                book.market.settle(book.market.last, ended)
                self.moved.add(code)
            if (status := (today, self.status(code))) != self._statuses.get(code):
                self._statuses[code] = status
                self.moved.add(code)
                book.was_held_up = True
            if book.tickets and book.was_held_up:
                book.uncross()

    def move(self, code: str, price: Decimal, *, lots: int = 1) -> None:
        """The wider market trades at this price, whatever the band, and the market maker follows."""
        book = self.book(code, price)
        book.market.center = price
        book.trade_at(price, lots)
        book.market.last = price  # Stops that it set off have traded a tick away.

    def book(self, code: str, price: Decimal) -> Book:
        """A contract's first price is also its previous settlement."""
        if code not in self.books:
            before = self.rules.previous_trade_date(self.contract(code).product, self.day(code))
            prices = dict.fromkeys(("anchor", "center", "last", "settlement"), price)
            self._open_book(Market(contract=code, traded_on=before, settled_on=before, **prices))  # type: ignore[arg-type]
            self.books[code].market.stages = next(self.months(code)).stages
            self.moved.add(code)
            self._unsaved_markets.add(code)
        return self.books[code]

    def correct(
        self, ref: str, trade_id: str, quantity: int, price: Decimal | None, reopen: bool = False
    ) -> None:
        """Correct a trade or, with no lots, cancel it (Art. 31.4). `reopen` offers its lots again."""
        ticket = self.find(ref)
        old = (
            next((each for each in ticket.unreversed_trades if each.id == trade_id), None) if ticket else None
        )
        if ticket is None or old is None:
            raise Refused("No such trade stands")
        may_rest = ticket.limit is not None and ticket.status in (
            ExchangeStatus.WORKING,
            ExchangeStatus.FILLED,
        )
        if reopens := reopen and may_rest and quantity < old.quantity:
            ticket.filled, ticket.status = ticket.filled - old.quantity + quantity, ExchangeStatus.WORKING
        self._trade(ticket, quantity, old.price if price is None else price, refers_to=trade_id)
        if reopens:
            self.books[ticket.terms.contract].enter(ticket)

    def restate(self, ref: str, quantity: int, limit_price: Decimal) -> None:
        """Change a working limit order, unasked."""
        ticket = self.find(ref)
        if not (ticket and ticket.unfilled and ticket.terms.type.has_limit and quantity > ticket.filled):
            raise Refused("No such working order")
        ticket.terms = replace(ticket.terms, quantity=quantity, limit_price=limit_price)
        self._tell(ticket, reports.order_status(ticket, self.now, restated=True))
        self.books[ticket.terms.contract].enter(ticket)

    def contract(self, code: str) -> Contract:
        """Books go by symbol, so an LME metal has one whose contract changes daily."""
        return self.rules.resolve(code, self.now)

    def months(self, code: str) -> Iterator[Market]:
        product = self.contract(code).product
        return (book.market for other, book in self.books.items() if self.contract(other).product is product)

    def status(self, code: str) -> Status:
        return price_limits.status(self.books[code].market, self.rules, self.now)

    def print(self, code: str, price: Decimal, lots: int) -> None:
        market = self.books[code].market
        market.print(price, lots, self.day(code))
        self._unsaved_markets.add(code)
        is_for_all = price_limits.see(price, market, self.months(code), self.rules, self.now)
        self.moved |= {each.contract for each in self.months(code)} if is_for_all else {code}

    def day(self, code: str) -> date:
        return self.rules.trade_date(self.contract(code).product, self.now)

    def listed(self, code: str) -> Contract:
        try:
            contract = self.contract(code)
        except UnknownContract:
            raise Refused("Unknown contract") from None
        if code != contract.symbol or not self.rules.is_listed(contract, self.now):
            raise Refused("The contract is not listed")
        return contract

    def _check(self, terms: Terms, unchanged: Sequence[Decimal | None] = ()) -> Contract:
        contract = self.listed(terms.contract)
        if not self.rules.is_open(contract.product, self.now) or contract.is_cut_off(self.now):
            raise Refused("The market is closed")
        if terms.contract not in self.books:
            raise Refused("The contract has no price")
        limit, stop = terms.limit_price, terms.stop_price
        is_short = limit is not None and stop is not None and terms.side.sign * (limit - stop) < 0
        if is_short and self.protection_ticks is not None:
            raise Refused("A stop-limit's limit may not be short of its stop")
        band = self.status(terms.contract).band
        for price in (
            p for p in (terms.limit_price, terms.stop_price) if p is not None and p not in unchanged
        ):
            if not contract.product.on_tick(price):
                raise Refused("The price is off the tick")
            if band and not band.holds(price):
                raise Refused("The price is outside the band")
        return contract

    def _open_book(self, market: Market) -> None:
        tick = self.contract(market.contract).product.tick_size
        self.books[market.contract] = Book(market, tick, self._depth, self)

    def _queue(self, ticket: Ticket, *, replaced: bool) -> None:
        ticket.place = next(self._places)
        self._tell(ticket, reports.order_status(ticket, self.now, replaced=replaced))
        self.books[ticket.terms.contract].enter(ticket)

    def fill(self, ticket: Ticket, lots: int, price: Decimal) -> None:
        ticket.filled += lots
        if not ticket.unfilled:
            ticket.status = ExchangeStatus.FILLED
        self._trade(ticket, lots, price)

    def _trade(self, ticket: Ticket, lots: int, price: Decimal, refers_to: str = "") -> None:
        trade = Trade(
            id=f"T{len(ticket.trades) + 1}",  # Unique only within the order, as at CQG.
            ref=ticket.refs[-1],
            quantity=lots,
            price=price,
            time=self.now,
            trade_date=self.day(ticket.terms.contract),
            filled=ticket.filled,
            status=ticket.status,
            refers_to=refers_to,
        )
        ticket.trades.append(trade)
        self._tell(ticket, reports.trade(ticket, trade))

    def end(self, ticket: Ticket, status: ExchangeStatus, text: str) -> None:
        ticket.status, ticket.text = status, text
        self._tell(ticket, reports.order_status(ticket, self.now))

    def _tell(self, ticket: Ticket | None, message: Message) -> None:
        self._unsent.append(message)
        if ticket:
            self._unsaved[ticket.id], ticket.changed_on = ticket, self.now.date()
            self._unsaved_refs |= dict.fromkeys((*ticket.refs, *ticket.refused), ticket.id)
            if book := self.books.get(ticket.terms.contract):
                self.moved.add(ticket.terms.contract)
                if not ticket.unfilled:
                    book.remove(ticket)
