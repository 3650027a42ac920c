"""What an account holds and has asked for, read once so that it can be valued at any prices."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import F, Q, QuerySet, Sum

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db.prepared import Combined, Parameter, among, prepared
from accounts.customers.models import Account, Customer
from accounts.funding.holds import totals_held
from trading.fees.selectors import tariff_of
from trading.fees.tariff import STANDARD, Tariff
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook
from trading.orders import states
from trading.orders.messages import RequestType
from trading.orders.models import UNSETTLED, Fill, Order
from trading.orders.terms import OrderType, Side
from trading.positions.margin import Book, Holding, Level
from trading.positions.models import Position


class Held(NamedTuple):
    lots: int = 0
    cost: Decimal = Decimal(0)
    delivery_lots: int = 0
    forced: bool = False


_FLAT = Held()


class Working(NamedTuple):
    """The lots that an open order may still trade."""

    order_id: int | None
    contract: str
    side: Side
    lots: int
    partner_id: int | None = None
    cancelling: bool = False
    type: OrderType = OrderType.LIMIT
    closing: bool = False
    limit_price: Decimal | None = None
    amending: bool = False

    @property
    def group(self) -> tuple[int | None, int | None]:
        """A one-cancels-other pair counts once."""
        if self.order_id and self.partner_id:
            return min(self.order_id, self.partner_id), max(self.order_id, self.partner_id)
        return self.order_id, self.order_id


def _lots(orders: Iterable[Working]) -> int:
    """Closing stops and closing limit orders count once, as a pair does: a fill of one shrinks the other."""
    alone = stops = limits = 0
    pairs: dict[object, int] = {}
    for order in orders:
        if order.partner_id:
            pairs[order.group] = max(order.lots, pairs.get(order.group, 0))
        elif not order.closing or order.type is OrderType.MARKET:
            alone += order.lots
        elif order.type.has_stop:
            stops += order.lots
        else:
            limits += order.lots
    return alone + max(stops, limits) + sum(pairs.values())


@dataclass
class Portfolio:
    account: Account
    positions: dict[str, Held] = field(default_factory=dict)
    working: list[Working] = field(default_factory=list)
    unposted_pnl: dict[str, Decimal] = field(default_factory=dict)
    unposted_fees: int = 0
    """With taxes."""
    pending_withdrawals: int = 0
    lme_pnl: dict[str, Decimal] = field(default_factory=dict)
    """What has been realised in each LME contract whose prompt date was ahead when this was read."""
    tariff: Tariff = STANDARD

    @property
    def contracts(self) -> set[str]:
        return {*self.positions, *(order.contract for order in self.working)}

    def closable_lots(
        self, contract: str, side: Side, *, besides: int | None = None, of_type: OrderType | None = None
    ) -> int:
        """The lots that an order on this side would close, and that no other working order closes.

        Orders being cancelled do not count: a closing order waits in the outbox until they have ended.
        With `of_type`, limit orders do not count against a stop, nor stops against a limit order.
        """
        rivals = self._rivals(contract, side, besides)
        if of_type and of_type is not OrderType.MARKET:
            rivals = [o for o in rivals if o.type is OrderType.MARKET or o.type.has_stop == of_type.has_stop]
        return max(0, self._held_against(contract, side) - _lots(rivals))

    def lots_for_new_close(self, contract: str, side: Side, *, besides: int | None = None) -> int:
        """The same once resting orders have given way. Only market orders keep their lots."""
        if (held := self._held_against(contract, side)) <= 0:
            return 0
        return max(
            0, held - _lots(o for o in self._rivals(contract, side, besides) if o.type is OrderType.MARKET)
        )

    def _held_against(self, contract: str, side: Side) -> int:
        return -side.sign * self.positions.get(contract, _FLAT).lots

    def _rivals(self, contract: str, side: Side, besides: int | None) -> list[Working]:
        alike = (o for o in self.working if (o.contract, o.side) == (contract, side) and not o.cancelling)
        return [order for order in alike if besides not in order.group]

    def working_fees(self, rules: Rulebook, quotes: Mapping[str, Quote], day: date) -> int:
        """With taxes, which may follow the price."""
        return sum(
            _lots(order for order in self.working if order.contract == code)
            * self.tariff.charges(
                rules, rules.contract(code).product, day, quotes[code].mark if code in quotes else None
            )
            for code in {order.contract for order in self.working}
        )

    def book(self, rules: Rulebook, quotes: Mapping[str, Quote], now: datetime) -> Book:
        day = book_date(now)
        policy, individual = rules.policy(day), self._is_individual
        holdings = {code: self.holding(code, rules, quotes, day) for code in self.contracts}
        profitable = ((rules.contract(code), pnl) for code, pnl in self.lme_pnl.items() if pnl > 0)
        locked = [(each.product.currency, pnl) for each, pnl in profitable if day < each.last_trading]
        currencies = {*self.unposted_pnl, *dict(locked), *(holding.currency for holding in holdings.values())}
        return Book(
            cash=self.account.cash,
            holdings=holdings,
            unposted_pnl=self.unposted_pnl,
            unposted_fees=self.unposted_fees,
            working_fees=self.working_fees(rules, quotes, day),
            pending_withdrawals=self.pending_withdrawals,
            factor=policy.individual_factor if individual else policy.organization_factor,
            rates={currency: rules.rate(currency, day).conversion for currency in currencies},
            spreads=rules.spreads(day),
            locked_pnl=locked,
            cash_percent=policy.cash_percent,
            ladder={
                Level.CALL: policy.call_percent,
                Level.CANCEL: policy.cancel_percent,
                Level.LIQUIDATE: policy.liquidate_percent,
            },
        )

    def book_with(
        self, order: Working, before: Book, rules: Rulebook, quotes: Mapping[str, Quote], day: date
    ) -> Book:
        """`before`, with this order added or amended."""
        after = replace(self, working=[*(o for o in self.working if o.order_id != order.order_id), order])
        holding = after.holding(order.contract, rules, quotes, day)
        return replace(
            before,
            holdings={**before.holdings, order.contract: holding},
            working_fees=after.working_fees(rules, quotes, day),
            rates={**before.rates, holding.currency: rules.rate(holding.currency, day).conversion},
        )

    @property
    def _is_individual(self) -> bool:
        return self.account.customer.kind == Customer.Kind.INDIVIDUAL

    def holding(self, code: str, rules: Rulebook, quotes: Mapping[str, Quote], day: date) -> Holding:
        (contract, initial_margin, own), held = rules.lot(code, day), self.positions.get(code, _FLAT)
        product, orders = contract.product, [order for order in self.working if order.contract == code]
        return Holding(
            product=product.code,
            currency=product.currency,
            point_value=product.point_value,
            initial_margin=initial_margin,
            factor=own.individual_factor if self._is_individual else own.organization_factor,
            lots=held.lots,
            cost=held.cost,
            mark=quotes[code].mark if code in quotes else None,
            working_buys=_lots([o for o in orders if o.side is Side.BUY]) if orders else 0,
            working_sells=_lots([o for o in orders if o.side is Side.SELL]) if orders else 0,
            delivery_lots=held.delivery_lots if day >= contract.first_notice else 0,
            delivery_percent=own.delivery_margin_percent,
        )


def load(account: Account) -> Portfolio:
    """Call it with the account's lock, or inside the snapshot in which the account was read."""
    return load_many([account])[account.id]


def load_many(accounts: Collection[Account]) -> dict[int, Portfolio]:
    """One statement, however many accounts."""
    return assemble(accounts, _parts([account.id for account in accounts], book_date(clock.now())))


def assemble(accounts: Collection[Account], parts: list[list[Any]]) -> dict[int, Portfolio]:
    """From the rows of `PARTS`."""
    found = {account.id: Portfolio(account, tariff=tariff_of(account)) for account in accounts}
    positions, working, fills, withdrawals = parts
    for id_, contract, *held in positions:
        found[id_].positions[contract] = Held(*held)
    for id_, order_id, contract, side, status, partner_id, change, kind, closing, limit, *totals in working:
        reserved, reported, filled = totals
        cancelling, amending = change == RequestType.CANCEL, change == RequestType.AMEND
        lots = max(0, max(reported, reserved if status in states.OPEN else 0) - filled)
        found[id_].working.append(
            Working(
                order_id,
                contract,
                Side(side),
                lots,
                partner_id,
                cancelling,
                OrderType(kind),
                closing,
                limit,
                amending,
            )
        )
    for id_, contract, currency, pnl, fees, lme_pnl in fills:
        found[id_].unposted_pnl[currency] = found[id_].unposted_pnl.get(currency, Decimal(0)) + pnl
        found[id_].unposted_fees += fees
        if lme_pnl:
            found[id_].lme_pnl[contract] = lme_pnl
    for id_, amount in withdrawals:
        found[id_].pending_withdrawals = amount
    return found


@prepared
def _positions(account_ids: Parameter) -> QuerySet[Position, Any]:
    held = Position.objects.filter(among("account", account_ids))
    return held.values_list("account", "contract", *Held._fields)


@prepared
def _working(account_ids: Parameter) -> QuerySet[Order, Any]:
    """Lots that the exchange has filled, and whose fills are still on their way, keep their margin too."""
    orders = Order.objects.filter(UNSETTLED, among("account", account_ids))
    terms = ("type", "closing", "limit_price")
    totals = ("reserved_quantity", "reported_quantity", "filled_quantity")
    return orders.values_list(
        "account", "id", "contract", "side", "status", "partner", "pending_change", *terms, *totals
    )


@prepared
def _fill_totals(account_ids: Parameter, today: Parameter) -> QuerySet[Fill, Any]:
    unposted, locked = Q(posted_on=None), Q(locked_until__gt=today)
    fills = Fill.objects.filter(unposted | locked, among("account", account_ids))
    return fills.values_list("account", "contract", "currency").annotate(
        pnl=Sum("realized_pnl", filter=unposted, default=0),
        fees=Sum(F("fee") + F("tax"), filter=unposted, default=0),
        lme_pnl=Sum("realized_pnl", filter=locked),
    )


PARTS = (_positions, _working, _fill_totals, totals_held)
_parts = Combined(*PARTS)
