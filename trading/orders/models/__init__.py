"""Orders, their requests to the exchange, fills, corrections, breaks and position limits."""

from trading.orders.models.brackets import BracketChange
from trading.orders.models.breaks import Break, LateReport, StaffFill
from trading.orders.models.closes import CloseRequest
from trading.orders.models.fills import Correction, Fill
from trading.orders.models.limits import PositionLimit
from trading.orders.models.orders import LOWERS_RISK, SHORT_OF_FILLS, UNSETTLED, Instruction, Order, Step
from trading.orders.models.trails import Trail

__all__ = [
    "LOWERS_RISK",
    "SHORT_OF_FILLS",
    "UNSETTLED",
    "BracketChange",
    "Break",
    "CloseRequest",
    "Correction",
    "Fill",
    "Instruction",
    "LateReport",
    "Order",
    "PositionLimit",
    "StaffFill",
    "Step",
    "Trail",
]
