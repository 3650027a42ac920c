"""Steering the simulator from another process. Each call returns the members' orders that it changed."""

import socket
from collections.abc import Mapping
from decimal import Decimal

from django.conf import settings

from trading.exchange.simulator.state import Ticket
from trading.exchange.simulator.store import decode, encode

TIMEOUT_SECONDS = 20


class ControlRefused(Exception):
    pass


class SimulatorDown(Exception):
    pass


def set_price(*, contract: str, price: Decimal, previous_settlement: Decimal | None = None) -> list[Ticket]:
    return _call("set_price", contract=contract, price=price, previous_settlement=previous_settlement)


def catch_up(*, settlements: Mapping[str, Decimal] | None = None) -> list[Ticket]:
    """Do what has fallen due, and make these the settlement prices of the day that last ended."""
    return _call("catch_up", settlements=dict(settlements or {}))


def correct(*, ref: str, trade_id: str, quantity: int, price: Decimal | None) -> list[Ticket]:
    return _call("correct", ref=ref, trade_id=trade_id, quantity=quantity, price=price)


def _call(command: str, **arguments: object) -> list[Ticket]:
    address = (settings.FIX_HOST, settings.SIMULATOR_CONTROL_PORT)
    try:
        with (
            socket.create_connection(address, TIMEOUT_SECONDS) as connection,
            connection.makefile("rwb") as pipe,
        ):
            pipe.write(f"{settings.FIX_PASSWORD}\n{encode([command, arguments])}\n".encode())
            pipe.flush()
            reply: list[Ticket] | str = decode(pipe.readline())
    except (OSError, ValueError) as error:
        raise SimulatorDown from error
    if isinstance(reply, str):
        raise ControlRefused(reply)
    return reply
