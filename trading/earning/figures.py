"""The figures of the report, and the arithmetic of a commission."""

from dataclasses import astuple, dataclass, fields
from decimal import Decimal
from typing import NamedTuple

from accounts.core.money import to_dong


@dataclass(slots=True)
class Figures:
    """Of a day or a period: for the whole business, a product or an introducer. Money is VND."""

    lots: int = 0
    """Bought and sold, less those of trades that were undone."""
    fees: int = 0
    """The trading fees that customers paid."""
    fees_owed: int = 0
    """MXV's part of them."""
    charges: int = 0
    """The monthly charges that customers paid."""
    charges_owed: int = 0
    adjustments: int = 0
    """Made by hand against the member's earnings. A refund is negative."""
    commission: int = 0
    """Before tax, on the day on which its statement was posted."""
    deposits: int = 0
    withdrawals: int = 0
    new_customers: int = 0

    @property
    def net_fees(self) -> int:
        return self.fees - self.fees_owed

    @property
    def owed(self) -> int:
        return self.fees_owed + self.charges_owed

    @property
    def earned(self) -> int:
        """What the ledger's book of fees earned gained."""
        return self.fees + self.charges + self.adjustments - self.owed

    @property
    def after_commission(self) -> int:
        return self.earned - self.commission

    def __add__(self, other: "Figures") -> "Figures":
        return Figures(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))


NAMES = tuple(each.name for each in fields(Figures))


class Reckoning(NamedTuple):
    brought_forward: int
    carried_forward: int
    amount: int
    tax: int


def reckon(
    *, net_fees: int, percent: Decimal, brought_forward: int, tax_percent: Decimal, tax_threshold: int
) -> Reckoning:
    """A month that comes out under zero pays nothing, and is set against the months after it."""
    due = to_dong(net_fees * percent / 100) + brought_forward
    amount = max(0, due)
    tax = to_dong(amount * tax_percent / 100) if amount >= tax_threshold else 0
    return Reckoning(brought_forward, min(0, due), amount, tax)
