"""Sandbox controls answer only once their effect has come back over FIX and can be read."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.conf import settings
from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason, Unavailable
from trading.exchange.simulator.control import ControlRefused, SimulatorDown
from trading.exchange.simulator.state import Ticket
from trading.orders import states
from trading.orders.messages import ExchangeStatus
from trading.orders.models import Instruction, Order

PATIENCE_SECONDS = 20
OUTBOX_SECONDS = 2

SIMULATOR_REFUSED = Reason("simulator_refused", _("The simulated exchange refused: {text}"))
SIMULATOR_SILENT = Reason("simulator_silent", _("The simulated exchange does not answer."), Unavailable)


def are_prices_simulated() -> bool:
    """If they come from CQG itself, a control moves the simulated exchange but no price."""
    return not settings.CQG_URL or bool(settings.SIMULATOR_WEBAPI_PORT)


@contextmanager
def asking_simulator() -> Iterator[None]:
    """Wait briefly for pending orders to be answered, then run the block. Simulator errors are refusals."""
    until_answered()
    try:
        yield
    except ControlRefused as error:
        raise SIMULATOR_REFUSED(text=error) from error
    except SimulatorDown as error:
        raise SIMULATOR_SILENT() from error


def until_answered() -> None:
    deadline = time.monotonic() + OUTBOX_SECONDS
    while Instruction.objects.filter(state__in=Instruction.LIVE).exists() and time.monotonic() < deadline:
        time.sleep(0.01)


def until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise SIMULATOR_SILENT()
        time.sleep(0.01)


def until_booked(tickets: list[Ticket]) -> None:
    by_ref = {ticket.refs[0]: ticket for ticket in tickets}
    orders = Order.objects.filter(instructions__ref__in=by_ref)

    def is_booked(ticket: Ticket, status: str, filled: int) -> bool:
        return filled >= ticket.filled and (
            ticket.status is ExchangeStatus.WORKING or status not in states.OPEN
        )

    columns = ("instructions__ref", "status", "filled_quantity")
    until(lambda: all(is_booked(by_ref[ref], *rest) for ref, *rest in orders.values_list(*columns)))
