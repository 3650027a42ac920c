"""Margin calls, deficits, forced closes, quote orders and deliveries."""

from trading.risk.models.calls import Deficit, MarginCall, Reminder
from trading.risk.models.delivery import DeliveryRegistration, GoodsDelivery
from trading.risk.models.forced import ForcedClose, QuoteOrder

__all__ = [
    "Deficit",
    "DeliveryRegistration",
    "ForcedClose",
    "GoodsDelivery",
    "MarginCall",
    "QuoteOrder",
    "Reminder",
]
