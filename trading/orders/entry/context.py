"""An order or an amendment, with all that the pre-trade rules need to know about it."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db.prepared import Combined
from accounts.core.redis import presence
from accounts.customers.models import Account
from trading.markets import prices
from trading.markets.contracts import Contract, UnknownContract
from trading.markets.limits.phases import Phase
from trading.markets.quote import Quote
from trading.markets.rulebook import Market, Rulebook
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, reasons
from trading.orders.entry import member_limit, price_demand
from trading.orders.entry.limits import Limits, bearing_on
from trading.orders.models import Order
from trading.orders.terms import NO_BRACKET, Bracket, Terms, Ticket, trailing_stop
from trading.orders.valuation import portfolio
from trading.orders.valuation.portfolio import Held, Working
from trading.positions import margin
from trading.positions.margin import Book, Figures

_stored = Combined(bearing_on, *portfolio.PARTS)


@dataclass(frozen=True, slots=True, kw_only=True)
class PreTradeCheck:
    account: Account
    terms: Terms
    bracket: Bracket
    contract: Contract
    rules: Rulebook
    now: datetime
    quote: Quote | None
    market: Market
    position_limits: Mapping[tuple[str, str], int]
    """Lots by scope and product."""
    link_up: bool
    link_behind: bool
    is_amendment: bool
    is_being_closed: bool
    closable_lots: int
    closing: bool
    """It only closes a position (Art. 35.5.2)."""
    book_before: Book
    book_after: Book
    before: Figures
    after: Figures
    standing: Terms | None = None
    """The terms that an amendment replaces."""
    others: Sequence[Working] = ()
    """The account's other orders in the contract, but for those being cancelled."""
    may_wait: bool = False
    trail: Decimal | None = None

    @property
    def is_queued(self) -> bool:
        """It waits for the open, and is checked again then."""
        is_shut = self.market.listed and self.market.phase is Phase.CLOSED
        return self.may_wait and is_shut and not self.contract.is_cut_off(self.now)

    @property
    def day(self) -> date:
        """The date whose margins and limits apply."""
        return book_date(self.now)

    @property
    def trade_date(self) -> date:
        return self.rules.trade_date(self.contract.product, self.now)

    @property
    def fee(self) -> int:
        return self.after.working_fees - self.before.working_fees

    @property
    def prices(self) -> list[Decimal]:
        """Those that it brings. An amendment does not answer for the ones that it leaves as they are."""
        return self.own_prices if self.standing else self.own_prices + self.bracket.prices

    @property
    def own_prices(self) -> list[Decimal]:
        return [p for p in (self.new_price("limit_price"), self.new_price("stop_price")) if p is not None]

    def new_price(self, name: str) -> Decimal | None:
        price: Decimal | None = getattr(self.terms, name)
        return None if self.standing and price == getattr(self.standing, name) else price


def find_contract(code: str, at: datetime | None = None) -> Contract:
    try:
        return rulebook().resolve(code, at or clock.now())
    except UnknownContract:
        raise reasons.UNKNOWN_CONTRACT(contract=code) from None


def prepare_check(
    account: Account, terms: Terms, bracket: Bracket = NO_BRACKET, amending: Order | None = None
) -> PreTradeCheck:
    return PreTradeContext([account], [terms.contract]).prepare_check(account, terms, bracket, amending)


class PreTradeContext:
    """What checks in these contracts rest on, read once for all these accounts."""

    def __init__(self, accounts: Collection[Account], contracts: Iterable[str]) -> None:
        self._rules, self._now = rulebook(), clock.now()
        self._contracts: dict[str, Contract] = {}
        for code in contracts:
            with suppress(UnknownContract):
                self._contracts[code] = self._rules.resolve(code, self._now)
        day = book_date(self._now)
        limits, *parts = _stored([account.id for account in accounts], day)
        self._held, self._limits = portfolio.assemble(accounts, parts), Limits(limits, self._rules, day)
        held = (code for each in self._held.values() for code in each.positions)
        self._quotes = prices.latest([*held, *(each.code for each in self._contracts.values())])
        codes = (each.code for each in self._contracts.values())
        price_demand.note(price_demand.ASKED, (c for c in codes if not prices.is_fresh(self._quotes.get(c))))
        self._link = presence.marked(presence.LINK, presence.BACKLOG)

    def account(self, account_id: int) -> Account:
        return self._held[account_id].account

    def has_member_limit(self, wanted: Iterable[Terms]) -> bool:
        return any(self._member_limits(terms) for terms in wanted)

    def claim_member_room(self, wanted: Iterable[Terms]) -> None:
        """On locked accounts. If member-wide limits have room to spare for all these, none is asked again."""
        lots = Counter[tuple[str, int]]()
        for terms in wanted:
            lots.update(dict.fromkeys(self._member_limits(terms).items(), terms.quantity))
        if all(
            member_limit.has_room_to_spare(product, lots=more, limit=limit, binding=True)
            for (product, limit), more in lots.items()
        ):
            self._limits.lift_from_member()

    def _member_limits(self, terms: Terms) -> dict[str, int]:
        contract = self._contracts.get(terms.contract)
        return self._limits.on_member(contract.product.code) if contract else {}

    def prepare_ticket(self, account: Account, ticket: Ticket) -> PreTradeCheck:
        terms = ticket.terms
        if ticket.trail and terms.stop_price is None and (contract := self._contracts.get(terms.contract)):
            quote = self._quotes.get(contract.code)
            if quote is None or quote.mark is None:
                raise reasons.STALE_PRICE(contract=contract.code)
            stop = trailing_stop(quote.mark, ticket.trail, terms.side, contract.product.tick_size)
            terms = replace(terms, stop_price=stop)
        check = self.prepare_check(account, terms, ticket.bracket)
        return (
            replace(check, may_wait=ticket.queue, trail=ticket.trail)
            if ticket.queue or ticket.trail
            else check
        )

    def leave_out(self, account: Account, order_ids: Collection[int | None]) -> None:
        """Later checks are made as if these orders were not there."""
        held = self._held[account.id]
        held.working = [each for each in held.working if each.order_id not in order_ids]

    def prepare_check(
        self, account: Account, terms: Terms, bracket: Bracket, amending: Order | None = None
    ) -> PreTradeCheck:
        if (contract := self._contracts.get(terms.contract)) is None:
            raise reasons.UNKNOWN_CONTRACT(contract=terms.contract)
        held, rules, now = self._held[account.id], self._rules, self._now
        quotes = {
            code: self._quotes[code] for code in (*held.positions, contract.code) if code in self._quotes
        }

        order_id, filled, reserved = (
            (amending.id, amending.filled_quantity, amending.reserved_quantity) if amending else (None, 0, 0)
        )
        # Until the exchange answers an amendment either total may fill, so margin covers the larger.
        lots = max(terms.quantity, reserved) - filled
        # An order with exits of its own, or one that was taken as opening, is not meant as a close.
        is_meant_to_open = bracket.prices or (amending and not amending.closing)
        count = held.closable_lots if is_meant_to_open else held.lots_for_new_close
        closable = count(contract.code, terms.side, besides=order_id)
        still_closing = amending is not None and amending.closing and terms.quantity <= reserved
        closing = still_closing or terms.quantity - filled <= closable

        book_before = held.book(rules, quotes, now)
        partner_id = amending.partner_id if amending else None
        working = Working(order_id, contract.code, terms.side, lots, partner_id, False, terms.type, closing)
        book_after = held.book_with(working, book_before, rules, quotes, book_date(now))
        return PreTradeCheck(
            account=account,
            terms=terms if terms.contract == contract.code else replace(terms, contract=contract.code),
            bracket=bracket,
            contract=contract,
            rules=rules,
            now=now,
            quote=quotes.get(contract.code),
            market=rules.market(contract, quotes.get(contract.code), now),
            position_limits=self._limits.on(account.id, contract.product.code, held.account.customer.kind),
            is_amendment=amending is not None,
            is_being_closed=held.positions.get(contract.code, Held()).forced,
            link_up=presence.LINK in self._link,
            link_behind=presence.BACKLOG in self._link,
            closable_lots=closable,
            closing=closing,
            book_before=book_before,
            book_after=book_after,
            before=margin.figures(book_before),
            after=margin.figures(book_after),
            may_wait=bool(amending and amending.waits_for),
            standing=lifecycle.wanted_terms(amending) if amending else None,
            others=[
                each
                for each in held.working
                if each.contract == contract.code and each.order_id != order_id and not each.cancelling
            ],
        )
