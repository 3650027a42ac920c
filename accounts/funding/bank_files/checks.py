"""A statement must add up, or a line of it has been lost or misread."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from accounts.funding import reasons
from accounts.funding.bank_files.figures import Figure
from accounts.funding.bank_files.movements import Movement


class _Gap(NamedTuple):
    line: int
    stated: int
    computed: int


def check(movements: Sequence[Movement], figures: Mapping[str, list[Figure]]) -> bool:
    """Refuse what does not add up. False if the statement gives nothing to check its credits against."""
    for side in ("credit", "debit"):
        _check_total(sum(getattr(each, side) for each in movements), figures.get(side, []))
    opening, closing = figures.get("opening", []), figures.get("closing", [])
    gaps = min(
        (
            _gaps(
                sorted(movements[::step], key=lambda each: by_day and each.date),
                opening[::step],
                closing[::step],
            )
            for by_day in (False, True)
            for step in (1, -1)
        ),
        key=len,
    )
    if gaps:
        raise reasons.WRONG_BALANCE(**gaps[0]._asdict())
    balances = bool(opening) + bool(closing) + sum(each.balance is not None for each in movements)
    return bool(figures.get("credit")) or balances > 1


def _check_total(computed: int, totals: Sequence[Figure]) -> None:
    """Several are the totals of each day or page, perhaps with that of the whole."""
    amounts = [abs(total.amount) for total in totals]
    if totals and abs(computed) not in (max(amounts), sum(amounts)):
        raise reasons.WRONG_TOTAL(line=totals[-1].line, stated=amounts[-1], computed=computed)


def _gaps(movements: Sequence[Movement], opening: Sequence[Figure], closing: Sequence[Figure]) -> list[_Gap]:
    steps = [(each.line, each.credit - each.debit, each.balance) for each in movements]
    steps += [(figure.line, 0, figure.amount) for figure in closing[-1:]]
    gaps, balance = [], opening[0].amount if opening else None
    for line, change, stated in steps:
        if balance is not None:
            balance += change
            if stated not in (None, balance):
                gaps.append(_Gap(line, stated or 0, balance))
        balance = balance if stated is None else stated
    return gaps
