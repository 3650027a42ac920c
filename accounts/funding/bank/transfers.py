"""Whether two reports speak of one transfer. Two real payments can share a day, an amount and a memo."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import IntEnum
from functools import cached_property
from typing import TypeVar

from accounts.core.days import next_weekday
from accounts.core.sheets import fold
from accounts.funding.memos import accounts_named

NEAR = timedelta(days=4)
"""How far apart two reports of one transfer may be dated: banks book a weekend's on the next working day."""

_UNIQUE_LENGTH = 8
"""Shorter references are counters, which banks start again."""

_CUT_MEMO = 30
"""Some formats cut a memo short, but not to fewer letters than this."""

_CLOCK_DRIFT = timedelta(minutes=10)
"""How far the bank's clock, a supplier's and ours may differ."""

_CUT_OFF = "17:00"
"""Banks may book a later transfer on the next day."""

Key = TypeVar("Key")


@dataclass(frozen=True)
class Transfer:
    """Money that came in, as one source tells it."""

    date: date
    amount: int
    memo: str = ""
    reference: str = ""
    clock: str = ""
    """The time of day, as exactly as it is given: "09:05" or "09:05:00"."""
    balance: int | None = None
    accounts: frozenset[str] = frozenset()
    payer: str = ""
    payer_account: str = ""
    moved_among: frozenset[str] = frozenset()
    """If staff have moved its deposit, every account that has had it."""
    doubt: str = ""
    """A finding that its statement gives against crediting it, whatever its memo says."""
    supplier: str = ""
    is_by_hand: bool = False
    made_at: datetime | None = None
    """When a webhook says that it was made, if it is being reported now."""
    recorded_at: datetime | None = None
    """When its bank line was recorded, if it has one."""

    @cached_property
    def words(self) -> str:
        return fold(self.memo)

    @cached_property
    def code(self) -> str:
        return fold(self.reference)

    @cached_property
    def codes_quoted(self) -> set[str]:
        """Its own reference, and each word of its memo that could be another's."""
        return {self.code, *re.findall("[a-z0-9]+", self.memo.lower())}

    @cached_property
    def series(self) -> str:
        """References can be compared only within one numbering, and a bank has several."""
        return re.sub("[0-9]", "9", self.code)


class Likeness(IntEnum):
    DIFFERENT = 0
    DOUBTFUL = 1
    ALIKE = 2
    """Taken as the same, unless another report has a better claim."""
    PROVEN = 3
    LIKELY = 4
    """Taken as the same, unless another report is `ALIKE` or `PROVEN`."""


def normal_reference(reference: str) -> str:
    return "".join(reference.split()).upper()[:64]


def on_statements(new: Transfer, old: Transfer) -> Likeness:
    if new.amount != old.amount or abs(new.date - old.date) > NEAR or _for_others(new, old):
        return Likeness.DIFFERENT
    same_day, same_words = new.date == old.date, new.words == old.words
    same_balance = new.balance is not None and new.balance == old.balance
    if new.code and new.code == old.code and (same_day or (same_words and len(new.code) >= _UNIQUE_LENGTH)):
        return Likeness.PROVEN
    if not (same_day and same_words) or _numbered_apart(new, old) or _timed_apart(new, old):
        is_doubtful = (same_balance and (same_day or same_words)) or (same_day and _may_be_cut(new, old))
        return Likeness.DOUBTFUL if is_doubtful else Likeness.DIFFERENT
    if same_balance:
        return Likeness.PROVEN
    if new.balance is None or old.balance is None or len(new.clock) == len(old.clock) == len("09:05:00"):
        return Likeness.ALIKE
    # The balances differ: a second payment, or the bank has put the day in another order.
    return Likeness.DIFFERENT if abs(new.balance - old.balance) == new.amount else Likeness.DOUBTFUL


def across_sources(new: Transfer, old: Transfer) -> Likeness:
    """Between a statement, the webhook and staff, who may each know a transfer by another reference."""
    if (new.supplier or old.supplier) and not (new.is_by_hand or old.is_by_hand):
        return _with_supplier(new, old)
    is_near = abs(new.date - old.date) <= NEAR
    if _share_reference(new, old) and (is_near or len(old.code or new.code) >= _UNIQUE_LENGTH):
        return (
            Likeness.PROVEN if new.amount == old.amount and not _for_others(new, old) else Likeness.DOUBTFUL
        )
    same_payer = (
        new.accounts == old.accounts if new.accounts and old.accounts else new.words == old.words != ""
    )
    same_payer = same_payer or (len(new.accounts) == 1 and new.accounts <= old.moved_among)
    if new.amount != old.amount or not is_near or not same_payer:
        return Likeness.DIFFERENT
    return Likeness.ALIKE if new.date == old.date and not _numbered_apart(new, old) else Likeness.DOUBTFUL


def pair(
    new: Mapping[int, Transfer],
    old: Mapping[Key, Transfer],
    compare: Callable[[Transfer, Transfer], Likeness],
) -> dict[int, tuple[Key, Likeness]]:
    """Pair reports one to one, the surest first, so that a second payment is left over to be credited."""
    codes = {each.code for each in (*new.values(), *old.values()) if each.code}
    index: dict[object, dict[Key, Transfer]] = defaultdict(dict)
    for key, transfer in old.items():
        for mark in _marks(transfer, codes):
            index[mark][key] = transfer
    pairs: dict[int, tuple[Key, Likeness]] = {}
    for wanted in (Likeness.PROVEN, Likeness.ALIKE, Likeness.LIKELY, Likeness.DOUBTFUL):
        for place, transfer in new.items():
            if place in pairs:
                continue
            rivals = (key for mark in _marks(transfer, codes) for key in index[mark])
            found = next((key for key in rivals if compare(transfer, old[key]) is wanted), None)
            if found is not None:
                pairs[place] = found, wanted
                for mark in _marks(old[found], codes):
                    del index[mark][found]
    return pairs


def _with_supplier(new: Transfer, old: Transfer) -> Likeness:
    """A supplier's reference may be empty, a counter or a whole batch's, so alone it shows nothing.

    Nobody typed either report, so another amount or another account in the memo is another transfer.
    """
    named = accounts_named(new.memo), accounts_named(old.memo)
    if new.amount != old.amount or (all(named) and named[0].isdisjoint(named[1])):
        return Likeness.DIFFERENT
    same_day, same_reference = new.date == old.date, _share_reference(new, old)
    same_payer = new.words == old.words or not new.accounts.isdisjoint(
        named[1] | old.accounts | old.moved_among
    )
    if same_reference and max(len(new.code), len(old.code)) >= _UNIQUE_LENGTH:
        if not same_day and _made_after(new, old):  # The bank may have used the reference again.
            return Likeness.DOUBTFUL
        return Likeness.PROVEN if same_payer else Likeness.LIKELY
    if abs(new.date - old.date) > NEAR or _made_after(new, old):
        return Likeness.DIFFERENT
    same_balance = new.balance is not None and new.balance == old.balance
    if same_day and (same_reference or same_balance):
        return Likeness.PROVEN if same_payer else Likeness.LIKELY
    if not same_payer:
        return Likeness.DIFFERENT
    if _numbered_apart(new, old) and not same_balance:
        return _under_two_references(new, old)
    if same_day:
        return Likeness.ALIKE
    return Likeness.LIKELY if _booked_next_day(new, old) or _booked_next_day(old, new) else Likeness.DOUBTFUL


def _under_two_references(new: Transfer, old: Transfer) -> Likeness:
    """The same payer and amount. It takes a second sign to be sure of a second payment."""
    if None not in (new.balance, old.balance):
        return Likeness.DIFFERENT
    if not (new.supplier and old.supplier and new.clock and old.clock):
        return Likeness.DOUBTFUL
    # Each supplier reports every transfer, so if these are two after all, its next report is credited.
    first, second = (datetime.fromisoformat(f"{each.date} {each.clock}") for each in (new, old))
    if abs(first - second) <= timedelta(minutes=1):
        return Likeness.LIKELY
    return Likeness.DOUBTFUL if abs(first - second) <= _CLOCK_DRIFT else Likeness.DIFFERENT


def _made_after(new: Transfer, old: Transfer) -> bool:
    """A line cannot report a transfer that was made after the line was recorded."""
    return bool(new.made_at and old.recorded_at and new.made_at > old.recorded_at + _CLOCK_DRIFT)


def _booked_next_day(reported: Transfer, stated: Transfer) -> bool:
    is_after_hours = reported.clock >= _CUT_OFF or reported.date.isoweekday() > 5
    next_days = (reported.date + timedelta(days=1), next_weekday(reported.date))
    return bool(reported.supplier) and not stated.supplier and is_after_hours and stated.date in next_days


def _marks(transfer: Transfer, codes: set[str]) -> Iterable[object]:
    """Two reports that are at all alike share one of these, which spares comparing each with each."""
    yield from codes & transfer.codes_quoted
    if transfer.balance is not None:
        yield transfer.amount, transfer.balance
    if transfer.accounts:
        yield transfer.amount, transfer.accounts
    for number in transfer.moved_among - transfer.accounts:
        yield transfer.amount, frozenset([number])
    yield transfer.amount, transfer.words


def _for_others(new: Transfer, old: Transfer) -> bool:
    return bool(new.accounts and old.accounts and new.accounts.isdisjoint(old.accounts | old.moved_among))


def _may_be_cut(new: Transfer, old: Transfer) -> bool:
    """One memo is the start of the other, and nothing else tells the two apart."""
    short, long = sorted((new.words, old.words), key=len)
    is_told_apart = (
        _numbered_apart(new, old) or _timed_apart(new, old) or None not in (new.balance, old.balance)
    )
    return _CUT_MEMO <= len(short) < len(long) and long.startswith(short) and not is_told_apart


def _share_reference(new: Transfer, old: Transfer) -> bool:
    """Banks often quote the sender's reference in the memo."""
    return any(
        one.code and (one.code == other.code or (len(one.code) >= _UNIQUE_LENGTH and one.code in other.words))
        for one, other in ((new, old), (old, new))
    )


def _numbered_apart(new: Transfer, old: Transfer) -> bool:
    return new.series == old.series and new.code != old.code


def _timed_apart(new: Transfer, old: Transfer) -> bool:
    return not (new.clock.startswith(old.clock) or old.clock.startswith(new.clock))
