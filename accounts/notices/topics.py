"""The groups of notices for which a customer chooses pushes and sounds."""

from enum import StrEnum

from accounts.notices import kinds


class Topic(StrEnum):
    MARGIN = "margin"
    """Calls, forced closes, and whatever else puts a position at risk. It cannot be turned off."""
    FILLS = "fills"
    ALERTS = "alerts"
    OTHER = "other"


_BY_KIND = {
    **{kind.name: Topic.MARGIN for kind in kinds.ALL.values() if kind.queue == "margin_calls"},
    **{kind.name: Topic.MARGIN for kind in (kinds.MARGIN_RISE, kinds.EXPIRY_AHEAD, kinds.EXIT_REJECTED)},
    **{kind.name: Topic.FILLS for kind in (kinds.BOUGHT, kinds.TRADE_CORRECTED, kinds.TRADE_CANCELLED)},
    kinds.PRICE_ROSE.name: Topic.ALERTS,
}


def topic_of(kind: str) -> Topic:
    return _BY_KIND.get(kind, Topic.OTHER)
