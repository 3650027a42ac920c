"""What the pure enumerations are called on screen."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from trading.orders.messages import RequestType
from trading.orders.states import Status
from trading.orders.terms import OrderType, Side, TimeInForce

SIDES = {Side.BUY.value: _("Buy"), Side.SELL.value: _("Sell")}
TYPES = {
    OrderType.MARKET.value: pgettext_lazy("order type", "Market"),
    OrderType.LIMIT.value: pgettext_lazy("order type", "Limit"),
    OrderType.STOP.value: pgettext_lazy("order type", "Stop"),
    OrderType.STOP_LIMIT.value: pgettext_lazy("order type", "Stop-limit"),
}
TIMES_IN_FORCE = {each.value: each.name for each in TimeInForce}
STATUSES = {
    Status.PENDING.value: pgettext_lazy("order status", "Pending"),
    Status.WAITING.value: pgettext_lazy("order status", "Waiting to be sent"),
    Status.WORKING.value: pgettext_lazy("order status", "Working"),
    Status.UNKNOWN.value: pgettext_lazy("order status", "Unknown"),
    Status.FILLED.value: pgettext_lazy("order status", "Filled"),
    Status.CANCELLED.value: pgettext_lazy("order status", "Cancelled"),
    Status.EXPIRED.value: pgettext_lazy("order status", "Expired"),
    Status.REJECTED.value: pgettext_lazy("order status", "Rejected by the exchange"),
    Status.DENIED.value: pgettext_lazy("order status", "Denied by us"),
}
REQUEST_TYPES = {
    RequestType.NEW.value: _("Entry"),
    RequestType.AMEND.value: _("Amendment"),
    RequestType.CANCEL.value: _("Cancellation"),
}
