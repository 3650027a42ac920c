"""Resolving symbols, and giving the login's subscriptions to the contracts that are needed most."""

import math
import time
from collections.abc import Iterator, Sequence
from itertools import count

from accounts.core.refusals import Refusal
from trading.exchange.cqg import values
from trading.exchange.cqg.config import Config
from trading.exchange.cqg.limits import Kind, Limits
from trading.exchange.cqg.listing import Listing
from trading.exchange.cqg.market import Market
from trading.exchange.cqg.schema import FIRST_FAILURE, Message
from trading.exchange.cqg.subscription import SELDOM, SOON, Subscription
from trading.exchange.on_demand import causes
from trading.exchange.on_demand.link import TradeCorrected
from trading.exchange.protobuf import optional

LEVEL_NONE, LEVEL_DEPTH, LEVEL_END_OF_DAY = 0, 4, 6
SYMBOL_NOT_FOUND, TOO_MANY_SYMBOLS_FOLLOWED = 104, 106
INTERRUPTED, NOT_ENTITLED, GONE, TOO_MANY, UNSUPPORTED = 1, 103, 104, 105, 110
CEILING_RETRIES = 60
"""After the server has said "too many", more are tried again after this many `retry_seconds`."""


class Subscriptions:
    """Of one session: CQG's contract ids hold for no longer."""

    def __init__(self, config: Config, clock: values.Clock, limits: Limits) -> None:
        self._config, self._clock, self._limits = config, clock, limits
        self.by_contract: dict[str, Subscription] = {}
        self._by_resolution: dict[int, Subscription] = {}
        self._by_id: dict[int, Subscription] = {}
        """Those that take a subscription, by CQG's contract id."""
        self._ids = count(1)
        self._follows_metadata = True
        self._ceiling, self._ceiling_until = 0, -math.inf
        self._corrections: list[TradeCorrected] = []

    def next_id(self) -> int:
        return next(self._ids)

    def ask(self, wanted: Sequence[Listing], out: Message) -> None:
        """Add to `out` the requests that bring the subscriptions nearer to `wanted`, most needed first."""
        ranked = [self._entry(listing) for listing in wanted]
        self._end_unfit(set(ranked), out)
        room = self._room()
        able = [each for each in ranked if each.can_be_asked_for]
        chosen, left_out = able[:room], able[room:]
        spare = [each for each in left_out if each.request_id]
        no_room = causes.NO_ROOM(limit=room)
        for each in left_out:
            if not (each.request_id or each.failure):
                each.end(no_room)
        for each in chosen:
            if each.metadata is None:
                self._resolve(each, out)
            elif not each.request_id:
                # A contract gives way only when another is ready to take its place.
                if len(self._by_id) >= room and spare and self._limits.spend(Kind.SUBSCRIPTION_RATE):
                    self._unsubscribe(spare.pop(), no_room, out)
                if len(self._by_id) < room:
                    self._subscribe(each, each.metadata, out)

    def take_resolution(self, report: Message) -> None:
        if (entry := self._by_resolution.get(report.id)) is None:
            return
        symbol, found = entry.listing.symbol, optional(report, "resolution")
        if found is not None and not (found.deleted or found.metadata.deleted):
            entry.asked_at = entry.asked_at if entry.request_id else None
            entry.check(entry.listing, _copy(found.metadata))
        elif found is not None:
            self._unresolve(entry, causes.EXPIRED(symbol=symbol), SELDOM)
        elif report.code == SYMBOL_NOT_FOUND:
            self._unresolve(entry, causes.UNKNOWN_SYMBOL(symbol=symbol), SELDOM)
        elif report.code >= FIRST_FAILURE:
            self._follows_metadata &= report.code != TOO_MANY_SYMBOLS_FOLLOWED
            self._unresolve(
                entry, causes.REFUSED(symbol=symbol, said=values.said(report.code, report.text)), SOON
            )

    def take_status(self, status: Message) -> None:
        entry = self._subscriber(status.contract_id)
        if entry is None or optional(status, "request_id") not in (None, entry.request_id):
            return  # It answers a request that has been replaced.
        if status.code == INTERRUPTED:  # The server restores it, and must not be asked again.
            entry.is_interrupted, entry.has_news, entry.asked_at = True, True, None
        elif status.code < FIRST_FAILURE and status.level != LEVEL_NONE:
            entry.grant(status.level)
        else:
            del self._by_id[status.contract_id]
            self._take_refusal(entry, status)

    def take_market_data(self, data: Message) -> None:
        entry = self._subscriber(data.contract_id)
        if entry is None or entry.metadata is None or not (entry.market or data.is_snapshot):
            return
        try:
            entry.market = entry.market or Market(
                entry.listing, self._clock, values.exact(entry.metadata.scale)
            )
            entry.market.take(data)
            if since := entry.market.corrected_since(data):
                self._corrections.append(TradeCorrected(entry.listing.contract.symbol, since))
        except (ValueError, ArithmeticError) as error:  # Only a new snapshot can be trusted after this.
            entry.fail(causes.GARBLED(error=values.printable(error)), SOON)
        entry.has_news = True
        if entry.level is not None:
            entry.asked_at = None

    def events(self) -> Iterator[object]:
        for entry in self.by_contract.values():
            yield from entry.events()
        yield from self._corrections
        self._corrections = []

    def _entry(self, listing: Listing) -> Subscription:
        entry = self.by_contract.get(listing.contract.symbol)
        if entry is None or entry.listing.symbol != listing.symbol:
            entry = self.by_contract[listing.contract.symbol] = Subscription(listing, self._config)
        elif entry.listing != listing:
            entry.check(listing, entry.metadata)
        if entry.is_overdue and entry.level is not None and entry.market:
            entry.asked_at = None
        elif entry.is_overdue:
            entry.fail(causes.UNANSWERED(symbol=listing.symbol), SOON)
        return entry

    def _subscriber(self, contract_id: int) -> Subscription | None:
        entry = self._by_id.get(contract_id)
        return entry if entry and entry.request_id else None

    def _room(self) -> int:
        is_lowered = time.monotonic() < self._ceiling_until
        return min(self._ceiling, self._limits.subscriptions) if is_lowered else self._limits.subscriptions

    def _end_unfit(self, wanted: set[Subscription], out: Message) -> None:
        """Those that are not wanted, have failed on our side, or no longer match."""
        for contract_id, entry in list(self._by_id.items()):
            has_moved = entry.metadata is None or entry.metadata.contract_id != contract_id
            is_unfit = entry not in wanted or not entry.request_id or entry.mismatch or has_moved
            if is_unfit and self._limits.spend(Kind.SUBSCRIPTION_RATE):
                self._unsubscribe(entry, entry.failure, out)

    def _resolve(self, entry: Subscription, out: Message) -> None:
        if entry.asked_at is None and self._limits.spend(Kind.INFORMATION_RATE, Kind.RESOLUTION_RATE):
            self._by_resolution.pop(entry.resolution_id or 0, None)
            entry.resolution_id, entry.asked_at = self.next_id(), time.monotonic()
            self._by_resolution[entry.resolution_id] = entry
            request = out.information.add(id=entry.resolution_id, subscribe=self._follows_metadata)
            request.resolution.symbol = entry.listing.symbol

    def _unresolve(self, entry: Subscription, cause: Refusal, waits: tuple[int, ...]) -> None:
        entry.check(entry.listing, None)
        entry.fail(cause, waits)

    def _subscribe(self, entry: Subscription, metadata: Message, out: Message) -> None:
        if metadata.contract_id in self._by_id or not self._limits.spend(Kind.SUBSCRIPTION_RATE):
            return
        entry.request_id, entry.asked_at = self.next_id(), time.monotonic()
        self._by_id[metadata.contract_id] = entry
        out.subscriptions.add(
            contract_id=metadata.contract_id,
            request_id=entry.request_id,
            level=LEVEL_END_OF_DAY if metadata.HasField("end_of_day_delay") else LEVEL_DEPTH,
            past_days=True,
            past_quotes=True,
            state=True,
        )

    def _unsubscribe(self, entry: Subscription, cause: Refusal | None, out: Message) -> None:
        contract_id = next(id_ for id_, each in self._by_id.items() if each is entry)
        del self._by_id[contract_id]
        out.subscriptions.add(contract_id=contract_id, request_id=self.next_id(), level=LEVEL_NONE)
        entry.end(cause)

    def _take_refusal(self, entry: Subscription, status: Message) -> None:
        symbol = entry.listing.symbol
        refused = causes.REFUSED(symbol=symbol, said=values.said(status.code, status.details.text))
        if status.code == TOO_MANY:
            self._ceiling = len(self._by_id)
            self._ceiling_until = time.monotonic() + CEILING_RETRIES * self._config.retry_seconds
            entry.end(None)
        elif status.code == GONE:
            self._unresolve(entry, causes.EXPIRED(symbol=symbol), SELDOM)
        elif status.code == NOT_ENTITLED or status.code < FIRST_FAILURE:
            entry.fail(causes.NOT_ENTITLED(symbol=symbol), SELDOM)
        else:
            entry.fail(refused, SELDOM if status.code == UNSUPPORTED else SOON)


def _copy(message: Message) -> Message:
    """A part would keep the whole of the server's message in memory."""
    return type(message).FromString(message.SerializeToString())
