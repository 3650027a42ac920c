from collections.abc import Collection, Iterable
from decimal import Decimal

from django.db.models import F, Q, QuerySet

from accounts.core.db import bulk
from accounts.core.db.prepared import Parameter, prepared
from accounts.core.money import spell
from accounts.customers.locking import announce
from accounts.customers.models import Account
from trading.markets.contracts import Contract
from trading.positions import fifo
from trading.positions.fifo import Lots
from trading.positions.models import Position
from trading.positions.replay import Replay, Trade


def trade(account: Account, contract: Contract, *, lots: int, price: Decimal) -> Decimal:
    """Move a locked account's position by signed `lots`; return the P&L realised, in its currency."""
    position = _position(account, contract)
    still_open, points = fifo.trade(position.open_lots, lots, price)
    _store(account, position, still_open)
    return points * contract.product.point_value


def rebuild(account: Account, contract: Contract, trades: Iterable[Trade]) -> Decimal:
    """Set the position from all its trades; return the P&L that the last of them realised."""
    tape, points = Replay(), Decimal(0)
    for each in trades:
        points = tape.play(each)
    _store(account, _position(account, contract), tape.open_lots)
    return points * contract.product.point_value


def set_delivery_lots(account: Account, contract: str, lots: int) -> None:
    announce(account, "positions")
    Position.objects.filter(account=account, contract=contract).update(delivery_lots=lots)


def set_forced(account: Account, contracts: Collection[str]) -> None:
    """Set `forced` on the positions in these contracts, and clear it on the account's others."""
    wrong = Q(forced=False, contract__in=contracts) | Q(~Q(contract__in=contracts), forced=True)
    if Position.objects.filter(wrong, account=account).update(forced=~F("forced")):
        announce(account, "positions")


def net_lots(account: Account, contract: str) -> int:
    return sum(position.lots for position in _held(account.id, contract))


def find_position(account: Account, contract: str) -> Position | None:
    return _held.first(account.id, contract)


def _position(account: Account, contract: Contract) -> Position:
    return _held.first(account.id, contract.code) or Position(account=account, contract=contract.code)


@prepared
def _held(account_id: Parameter, contract: Parameter) -> QuerySet[Position]:
    return Position.objects.filter(account=account_id, contract=contract)


def _store(account: Account, position: Position, open_lots: list[Lots]) -> None:
    announce(account, "positions")
    if open_lots:
        lots = sum(each.quantity for each in open_lots)
        # A registration for delivery shrinks with the position, and does not pass to the opposite one.
        is_same_side = position.pk and position.lots * lots > 0
        position.lots, position.delivery_lots = (
            lots,
            min(position.delivery_lots, abs(lots)) if is_same_side else 0,
        )
        position.cost = sum((each.quantity * each.price for each in open_lots), Decimal(0))
        position.queue = [[each.quantity, spell(each.price)] for each in open_lots]
        bulk.save(position)
    elif position.pk:
        position.delete()
