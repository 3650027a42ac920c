"""Sandbox controls answer only once their effect has come back over FIX and can be read."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.utils.translation import gettext_lazy as _
from trading.exchange.simulator.control import ControlRefused, Effect, SimulatorDown

from accounts.core.refusals import Reason, Unavailable
from trading.orders import states
from trading.orders.messages import Standing
from trading.orders.models import Order

PATIENCE_SECONDS = 20

SIMULATOR_REFUSED = Reason("simulator_refused", _("The simulated exchange refused: {text}"))
SIMULATOR_SILENT = Reason("simulator_silent", _("The simulated exchange does not answer."), Unavailable)


@contextmanager
def asking_simulator() -> Iterator[None]:
    try:
        yield
    except ControlRefused as error:
        raise SIMULATOR_REFUSED(text=error) from error
    except SimulatorDown as error:
        raise SIMULATOR_SILENT() from error


def until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise SIMULATOR_SILENT()
        time.sleep(0.01)


def until_booked(effect: Effect) -> None:
    records = {record.ref: record for record in effect.orders}
    orders = Order.objects.filter(instructions__ref__in=records)

    def booked() -> bool:
        return all(
            filled >= records[ref].filled_quantity
            and (records[ref].standing is Standing.WORKING or status not in states.OPEN)
            for ref, status, filled in orders.values_list("instructions__ref", "status", "filled_quantity")
        )

    until(booked)
