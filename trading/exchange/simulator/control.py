"""Steering the simulator from another process. Each command returns the members' orders that it changed."""

import socket
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.conf import settings

from trading.exchange.simulator.state import Ticket
from trading.exchange.simulator.store import decode, encode

TIMEOUT_SECONDS = 20


class ControlRefused(Exception):
    pass


class SimulatorDown(Exception):
    pass


def set_price(
    *, contract: str, price: Decimal, previous_settlement: Decimal | None = None, locked: bool = False
) -> list[Ticket]:
    return _call(
        "set_price", contract=contract, price=price, previous_settlement=previous_settlement, locked=locked
    )


def catch_up(*, settlements: Mapping[str, Decimal] | None = None) -> list[Ticket]:
    """Do what has fallen due, and make these the settlement prices of the day that last ended."""
    return _call("catch_up", settlements=dict(settlements or {}))


def correct(*, ref: str, trade_id: str, quantity: int, price: Decimal | None) -> list[Ticket]:
    return _call("correct", ref=ref, trade_id=trade_id, quantity=quantity, price=price)


def statuses() -> dict[str, list[object]]:
    """Each symbol's phase and the top of its band."""
    found: dict[str, list[object]] = _ask("statuses", {})[1]
    return found


def _call(command: str, **arguments: object) -> list[Ticket]:
    tickets: list[Ticket] = _ask(command, arguments)[0]
    return tickets


def _ask(command: str, arguments: object) -> list[Any]:
    address = (settings.FIX_HOST, settings.SIMULATOR_CONTROL_PORT)
    try:
        with (
            socket.create_connection(address, TIMEOUT_SECONDS) as connection,
            connection.makefile("rwb") as pipe,
        ):
            pipe.write(f"{settings.FIX_PASSWORD}\n{encode([command, arguments])}\n".encode())
            pipe.flush()
            reply: list[Any] | str = decode(pipe.readline())
    except (OSError, ValueError) as error:
        raise SimulatorDown from error
    if isinstance(reply, str):
        raise ControlRefused(reply)
    return reply
