from accounts.customers.models import Account
from trading.orders.reasons import MORE_THAN_HELD, NO_POSITION
from trading.positions.models import Position


def held_position(account: Account, contract: str, at_least: int) -> Position:
    position = Position.objects.filter(account=account, contract=contract).first()
    if position is None:
        raise NO_POSITION(contract=contract)
    if abs(position.lots) < at_least:
        raise MORE_THAN_HELD(contract=contract, held=abs(position.lots))
    return position
