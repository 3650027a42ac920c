"""This subject's sidebar items."""

from portal.office.ui import navigation
from portal.office.ui.navigation import Item
from trading.exchange.models import FixMessage
from trading.orders.models import Fill, Order
from trading.positions.models import Position

SIDEBAR = [
    Item(navigation.TRADING, 10, Order, "list_alt"),
    Item(navigation.TRADING, 20, Fill, "swap_horiz"),
    Item(navigation.TRADING, 30, Position, "stacks"),
    Item(navigation.OVERSIGHT, 60, FixMessage, "cable"),
]
