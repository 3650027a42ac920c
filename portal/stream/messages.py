"""The stream's messages, in the REST shapes."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.db.models import Model
from django.utils import timezone, translation

from accounts.core import presence
from accounts.customers.changes import Change
from accounts.notices.models import Notice
from portal.api.fields import Shape
from portal.api.shapes.account import AccountShape, NoticeShape, PositionShape
from portal.api.shapes.markets import QuoteShape, quote_of
from portal.api.shapes.orders import FillShape, OrderShape
from portal.stream.peer import Message
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook
from trading.orders.models import Fill, Order
from trading.risk.selectors import Overview

# Building a serializer costs more than using one, so each is built once.
_ACCOUNT, _POSITION, _ORDER, _QUOTE = AccountShape(), PositionShape(), OrderShape(), QuoteShape()
_ROWS: dict[str, tuple[type[Model], Shape]] = {
    "order": (Order, _ORDER),
    "fill": (Fill, FillShape()),
    "notice": (Notice, NoticeShape()),
}


def snapshot(overview: Overview, orders: Iterable[Order], language: str) -> Message:
    with translation.override(language):
        written = [_ORDER.to_representation(order) for order in orders]
    account = _ACCOUNT.to_representation(overview)
    return Message.of("snapshot", account=account, positions=_positions(overview), orders=written)


def figures(overview: Overview) -> list[Message]:
    return [
        Message.of("positions", data=_positions(overview)),
        Message.of("account", data=_ACCOUNT.to_representation(overview)),
    ]


def rows_named(changes: list[Change]) -> dict[tuple[str, int], Model]:
    """The orders, fills and notices that these changes name, as they now stand."""
    named = {subject for change in changes for subject in change.subjects}
    return {
        (kind, id_): found
        for kind, (model, _) in _ROWS.items()
        for id_, found in model._default_manager.in_bulk([i for k, i in named if k == kind]).items()
    }


def row(kind: str, found: Model, language: str) -> Message:
    with translation.override(language):
        return Message.of(kind, data=_ROWS[kind][1].to_representation(found))


def quote(found: Quote, rules: Rulebook, now: datetime) -> Message:
    return Message.of("quote", data=_QUOTE.to_representation(quote_of(found, rules, now)))


def heartbeat(now: datetime) -> Message:
    data = {"time": timezone.localtime(now).isoformat(), "exchange_up": presence.is_up(presence.LINK)}
    return Message.of("heartbeat", data=data)


def _positions(overview: Overview) -> list[Any]:
    return [_POSITION.to_representation(position) for position in overview.valuation.positions]
