"""The stream's messages, written by the REST API's serializers."""

import json
from collections.abc import Collection, Iterable
from datetime import datetime

from django.db.models import Model
from django.utils import timezone, translation

from accounts.core.db.prepared import Prepared, among
from accounts.core.redis import presence
from accounts.notices.models import Notice
from portal.api.fields import ApiSerializer, write
from portal.api.serializers.account import NoticeSerializer
from portal.api.serializers.markets import QuoteSerializer, quote_of
from portal.api.serializers.orders import FillSerializer, OrderSerializer
from portal.stream.peer import Message
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook
from trading.markets.selectors import rulebook
from trading.orders.models import Fill, Order

_SERIALIZERS: dict[str, type[ApiSerializer]] = {
    "order": OrderSerializer,
    "fill": FillSerializer,
    "notice": NoticeSerializer,
}


def _by_ids(model: type[Model]) -> Prepared[Model]:
    return Prepared(lambda ids: model._default_manager.filter(among("id", ids)))


_ROWS = {"order": _by_ids(Order), "fill": _by_ids(Fill), "notice": _by_ids(Notice)}


def snapshot(account: Message, positions: Message, orders: Iterable[Order], language: str) -> Message:
    with translation.override(language):
        written = [write(OrderSerializer, order) for order in orders]
    figures = {each.type: json.loads(each.numbered(0))["data"] for each in (account, positions)}
    return Message.of("snapshot", "", **figures, orders=written)


def rows_named(named: Collection[tuple[str, int]]) -> dict[tuple[str, int], Model]:
    """The orders, fills and notices among these subjects of changes, as they now stand."""
    ids = {kind: [id_ for of, id_ in named if of == kind] for kind in _ROWS}
    return {(kind, found.pk): found for kind, find in _ROWS.items() if ids[kind] for found in find(ids[kind])}


def row(kind: str, found: Model, language: str) -> Message:
    with translation.override(language):
        return Message.of(kind, data=write(_SERIALIZERS[kind], found))


def quote(found: Quote, rules: Rulebook, now: datetime) -> Message:
    return Message.of("quote", found.contract, data=write(QuoteSerializer, quote_of(found, rules, now)))


def heartbeat(now: datetime) -> Message:
    data = {
        "time": timezone.localtime(now).isoformat(),
        "exchange_up": presence.is_up(presence.LINK),
        "products": len(rulebook().products),
    }
    return Message.of("heartbeat", "heartbeat", data=data)
