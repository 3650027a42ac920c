"""What MT940 and camt.053 share: exact amounts, and balances only at a statement's two ends."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from accounts.core.sheets import dong_in
from accounts.funding.bank_files import checks
from accounts.funding.bank_files.figures import Figure
from accounts.funding.bank_files.parts import LeftOut, Movement, Part


class Balance(NamedTuple):
    figure: Figure
    day: date | None


def sides(amount: Decimal, *, is_money_in: bool, is_reversal: bool) -> tuple[int, int] | None:
    """A movement's credit and debit. None unless the amount is in whole dong."""
    if (dong := dong_in(amount)) is None:
        return None
    if is_reversal:
        return (0, -dong) if is_money_in else (-dong, 0)
    return (dong, 0) if is_money_in else (0, dong)


def checked_part(
    movements: list[Movement], left_out: list[LeftOut], opening: Balance | None, closing: Balance | None
) -> Part:
    """Each movement is given its running balance, which helps to know it again in another file."""
    ends = {"opening": opening, "closing": closing}
    figures = {name: [end.figure] for name, end in ends.items() if end}
    is_checked = checks.check(movements, figures)
    last = checks.closing_balance(movements, figures)
    if opening:
        balance, movements = opening.figure.amount, list(movements)
        for place in sorted(range(len(movements)), key=lambda place: movements[place].date):
            balance += movements[place].change
            movements[place] = replace(movements[place], balance=balance)
    return Part(
        movements, left_out, is_checked, last, tuple(end.day for end in ends.values() if end and end.day)
    )
