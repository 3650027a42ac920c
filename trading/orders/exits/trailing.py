"""Trailing stops. The risk role notes the best prices, and a worker moves the stops after them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from accounts.core import clock
from accounts.core.redis import presence
from accounts.customers.locking import locked_if_free
from accounts.customers.models import Account
from trading.markets import prices
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, reasons
from trading.orders.exits import linked
from trading.orders.messages import RequestType
from trading.orders.models import Instruction, Order, Trail
from trading.orders.states import OPEN, Status
from trading.orders.terms import Side, Terms, trailing_stop

MOVES_PER_SWEEP = 50
"""Less those still unanswered, so that no more than these are ever ahead of a forced close."""
UNANSWERED_COUNTS_FOR = timedelta(seconds=30)
"""So that a few stuck orders do not hold up every other stop."""
PAUSE_AFTER_REFUSAL = timedelta(minutes=1)


class Prices:
    """The checked prices since the last `save`, so that a peak between two sweeps is not missed."""

    def __init__(self) -> None:
        self._seen = defaultdict[str, list[tuple[datetime, Decimal]]](list)

    def see(self, quote: Quote) -> None:
        if not quote.held and (mark := quote.mark) is not None:
            self._seen[quote.contract].append((quote.received_at, mark))

    def save(self) -> None:
        seen, self._seen = self._seen, defaultdict(list)
        for contract in set(
            Trail.objects.filter(contract__in=seen).values_list("contract", flat=True).distinct()
        ):
            ticks, trails = seen[contract], Trail.objects.filter(contract=contract)
            first = min(at for at, _ in ticks)
            _improve(trails.filter(since__lte=first), [mark for _, mark in ticks])
            for order_id, since in trails.filter(since__gt=first).values_list("order", "since"):
                _improve(trails.filter(order=order_id), [mark for at, mark in ticks if at >= since])


def sweep() -> None:
    """Move the stops that have waited longest."""
    Trail.objects.filter(~Q(order__status__in=OPEN) | Q(order__trail=None)).delete()
    latest = prices.latest(set(Trail.objects.values_list("contract", flat=True).distinct()))
    quotes = {code: quote for code, quote in latest.items() if _is_live(quote)}
    if not quotes or not presence.is_up(presence.LINK) or presence.is_up(presence.BACKLOG):
        return
    seen = Prices()
    for quote in quotes.values():
        seen.see(quote)
    seen.save()
    due = _behind(quotes)
    with locked_if_free(set(due.values())) as accounts:
        trails = Trail.objects.filter(order__in=due, order__account__in=accounts)
        for trail in trails.select_related("order"):
            _move(accounts[trail.order.account_id], trail, quotes[trail.contract])
    Trail.objects.filter(order__in=due).update(moved_at=timezone.now())


def follow_amendment(order: Order, terms: Terms) -> None:
    """A stop that its owner moves back forgets its best price, or the next sweep would undo the move."""
    sign, stop, was = terms.side.sign, terms.stop_price, lifecycle.wanted_terms(order).stop_price
    if not order.trail or stop is None or was is None or sign * (stop - was) <= 0:
        return
    quote = prices.latest([order.contract]).get(order.contract)
    if quote and quote.mark is not None:
        tick = rulebook().contract(order.contract).product.tick_size
        furthest = trailing_stop(quote.mark, order.trail, terms.side, tick)
        if sign * (stop - furthest) > 0:
            raise reasons.BEYOND_TRAIL(price=furthest)
    lifecycle.start_trail(order, terms)


def _improve(trails: QuerySet[Trail], marks: list[Decimal]) -> None:
    if marks:
        trails.filter(side=Side.SELL, best__lt=max(marks)).update(best=max(marks))
        trails.filter(side=Side.BUY, best__gt=min(marks)).update(best=min(marks))


def _is_live(quote: Quote) -> bool:
    market = rulebook().market(rulebook().contract(quote.contract), quote, clock.now())
    return prices.is_fresh(quote) and market.phase.trades


def _behind(contracts: Iterable[str]) -> dict[int, int]:
    """The accounts of the stops to move, by order id."""
    stop, trail = F("order__stop_price"), F("order__trail")
    refused = Instruction.objects.filter(
        order=OuterRef("order"),
        state=Instruction.State.REFUSED,
        answered_at__gt=timezone.now() - PAUSE_AFTER_REFUSAL,
    )
    behind = Trail.objects.filter(
        Q(side=Side.SELL, best__gt=stop + trail) | Q(side=Side.BUY, best__lt=stop - trail),
        ~Exists(refused),
        contract__in=contracts,
        order__status__in=(Status.WORKING, Status.WAITING),
        order__pending_change="",
    )
    unanswered = Trail.objects.filter(
        order__pending_change=RequestType.AMEND, moved_at__gt=timezone.now() - UNANSWERED_COUNTS_FOR
    )
    room = max(0, MOVES_PER_SWEEP - unanswered.count())
    return dict(behind.order_by("moved_at").values_list("order", "order__account")[:room])


def _move(account: Account, trail: Trail, quote: Quote) -> None:
    """If the market has fallen back past its new place, the stop goes to one tick from the market."""
    order, terms = trail.order, trail.order.terms
    if (
        not order.is_open
        or order.pending_change
        or not order.trail
        or terms.stop_price is None
        or quote.mark is None
    ):
        return
    sign, tick = terms.side.sign, rulebook().contract(order.contract).product.tick_size
    places = (
        trailing_stop(trail.best, order.trail, terms.side, tick),
        trailing_stop(quote.mark, tick, terms.side, tick),
    )
    stop = max(places, key=lambda price: sign * price)
    moved = replace(terms, stop_price=stop)
    if sign * (terms.stop_price - stop) > 0 and (order.waits_for or linked.can_be_sent(moved, quote)):
        lifecycle.ask_change(account, order, RequestType.AMEND, moved, None)
