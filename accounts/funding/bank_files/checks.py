"""A statement must add up, or a line of it has been lost or misread."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from accounts.funding import reasons
from accounts.funding.bank_files.figures import Figure
from accounts.funding.bank_files.parts import Movement

Figures = Mapping[str, list[Figure]]


class _Gap(NamedTuple):
    line: int
    stated: int
    computed: int


class _Walk(NamedTuple):
    gaps: list[_Gap]
    closing: int | None


def check(movements: Sequence[Movement], figures: Figures) -> bool:
    """Refuse what does not add up. False if the statement gives nothing to check its credits against."""
    charges = [each.charges for each in movements]
    earned, charged = sum(max(0, each) for each in charges), sum(max(0, -each) for each in charges)
    _check_total(sum(each.credit for each in movements), earned, figures.get("credit", []))
    _check_total(sum(each.debit for each in movements), charged, figures.get("debit", []))
    if gaps := _best_walk(movements, figures).gaps:
        raise reasons.WRONG_BALANCE(**gaps[0]._asdict())
    balances = sum(bool(figures.get(name)) for name in ("opening", "closing"))
    return bool(figures.get("credit")) or balances + sum(each.balance is not None for each in movements) > 1


def closing_balance(movements: Sequence[Movement], figures: Figures) -> int | None:
    return _best_walk(movements, figures).closing


def with_charges_signed(movements: list[Movement], figures: Figures) -> list[Movement]:
    """A fee column may be signed, unsigned or already in the debit. The balances tell which."""
    if not any(each.charges for each in movements):
        return movements
    signs = (1, 0) if any(each.charges < 0 for each in movements) else (-1, 1, 0)
    readings = [[replace(each, charges=sign * each.charges) for each in movements] for sign in signs]
    return min(readings, key=lambda reading: len(_best_walk(reading, figures).gaps))


def _check_total(computed: int, charges: int, totals: Sequence[Figure]) -> None:
    """Several are the totals of each day or page, perhaps with that of the whole."""
    amounts = [abs(total.amount) for total in totals]
    if totals and {abs(computed), abs(computed) + charges}.isdisjoint([max(amounts), sum(amounts)]):
        raise reasons.WRONG_TOTAL(line=totals[-1].line, stated=amounts[-1], computed=computed)


def _best_walk(movements: Sequence[Movement], figures: Figures) -> _Walk:
    """Statements run oldest or newest first, and some do one within a day and the other between days."""
    opening, closing = figures.get("opening", []), figures.get("closing", [])
    walks = (
        _walk(
            sorted(movements[::step], key=lambda each: by_day and each.date), opening[::step], closing[::step]
        )
        for by_day in (True, False)
        for step in (1, -1)
    )
    return min(walks, key=lambda walk: len(walk.gaps))


def _walk(movements: Sequence[Movement], opening: Sequence[Figure], closing: Sequence[Figure]) -> _Walk:
    steps = [(each.line, each.change, each.balance) for each in movements]
    steps += [(figure.line, 0, figure.amount) for figure in closing[-1:]]
    gaps, balance = [], opening[0].amount if opening else None
    if movements and movements[0].balance == balance:
        balance = None  # The first line, such as last month's interest, is already in the opening balance.
    for line, change, stated in steps:
        if balance is not None:
            balance += change
            if stated not in (None, balance):
                gaps.append(_Gap(line, stated or 0, balance))
        balance = balance if stated is None else stated
    return _Walk(gaps, balance)
