from decimal import Decimal

from accounts.core.money import spell
from accounts.customers.locking import announce
from accounts.customers.models import Account
from trading.markets.contracts import Contract
from trading.positions import fifo
from trading.positions.models import Position


def trade(account: Account, contract: Contract, *, lots: int, price: Decimal) -> Decimal:
    """Move a locked account's position by signed `lots`; return the P&L realised, in its currency."""
    announce(account, "positions")
    position = Position.objects.filter(account=account, contract=contract.code).first()
    position = position or Position(account=account, contract=contract.code)
    still_open, points = fifo.trade(position.open_lots, lots, price)
    if still_open:
        position.lots = sum(each.quantity for each in still_open)
        position.cost = sum((each.quantity * each.price for each in still_open), Decimal(0))
        position.queue = [[each.quantity, spell(each.price)] for each in still_open]
        position.save()
    else:
        position.delete()
    return points * contract.product.point_value


def net_lots(account: Account, contract: str) -> int:
    return (
        Position.objects.filter(account=account, contract=contract).values_list("lots", flat=True).first()
        or 0
    )
