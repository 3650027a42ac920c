"""Which day a realised profit or loss belongs to, and what it is worth in VND."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from accounts.core import clock
from accounts.core.days import book_date
from trading.markets.rulebook import Rulebook
from trading.orders.terms import Side
from trading.positions.margin import convert
from trading.positions.replay import Replay, Trade

ByCurrency = defaultdict[str, Decimal]


class Traded(NamedTuple):
    """The columns of a fill that the day close and the check of the books read."""

    id: int
    account: int
    contract: str
    side: str
    quantity: int
    price: Decimal
    currency: str
    realized_pnl: Decimal
    fee: int
    exchange_fee: int
    tax: int
    day: date = date.max
    """Of the close that posted it; until then, its trade date."""
    reverses: int | None = None
    replaces: int | None = None

    @property
    def lots(self) -> int:
        return self.quantity if self.side == Side.BUY else -self.quantity

    @property
    def trade(self) -> Trade:
        return Trade(self.id, self.lots, self.price, self.reverses, self.replaces)


def is_out_of_order(unposted: Sequence[Traded], day: date) -> bool:
    """Whether a fill due on this day was booked after one of a later day, in the same contract.

    That happens when a trade is corrected, or reported late, during the next date's night session.
    """
    first_waiting: dict[str, int] = {}
    for fill in unposted:
        if fill.day > day:
            first_waiting[fill.contract] = min(fill.id, first_waiting.get(fill.contract, fill.id))
    return bool(first_waiting) and any(
        fill.day <= day and fill.id > first_waiting.get(fill.contract, fill.id) for fill in unposted
    )


def in_order_of_days(
    posted: Sequence[Traded], unposted: Sequence[Traded], day: date, rules: Rulebook
) -> list[Traded]:
    """An account's unposted fills, each with the P&L that it would have realised had they come day by day.

    So no day realises anything against a later day's trade. A contract's total stays the same.
    """
    tapes, owed = defaultdict[str, Replay](Replay), defaultdict[str, Decimal](Decimal)

    def play(fill: Traded) -> Decimal:
        return tapes[fill.contract].play(fill.trade) * rules.contract(fill.contract).product.point_value

    for fill in sorted(posted):
        owed[fill.contract] += play(fill) - fill.realized_pnl
    return [
        fill._replace(realized_pnl=play(fill) + owed.pop(fill.contract, 0))
        for fill in sorted(unposted, key=lambda fill: (max(fill.day, day), fill.id))
    ]


def corrects_a_closed_day(due: Sequence[Traded]) -> bool:
    undone = {fill.reverses for fill in due if fill.reverses}
    return bool(undone and undone - {fill.id for fill in due})


def payment(due: Sequence[Traded], day: date, rules: Rulebook, posted: Sequence[Traded] = ()) -> int:
    """What an account is paid for a day's fills, in VND.

    With its earlier fills, `posted`, what the day's corrections change in a closed day is paid at that
    day's rates. The account then has, to the dong, what it would have had if the trades had been right.
    """
    net, for_closed_days = ByCurrency(Decimal), 0
    for fill in due:
        if fill.realized_pnl:
            net[fill.currency] += fill.realized_pnl
    if posted:
        was, now = _by_day(posted, rules), _by_day([*posted, *(f._replace(day=day) for f in due)], rules)
        for closed in {*was, *now} - {day}:
            for_closed_days += _at_payment_rates(now[closed], closed, rules)
            for_closed_days -= _at_payment_rates(was[closed], closed, rules)
            for currency in {*was[closed], *now[closed]}:
                net[currency] -= now[closed][currency] - was[closed][currency]
    return for_closed_days + (_at_payment_rates(net, day, rules) if net else 0)


def rates_of(pnl: Iterable[tuple[str, Decimal]], day: date | None, rules: Rulebook) -> dict[str, Decimal]:
    """By currency. The day's net in each is paid at one rate for a profit and another for a loss.

    With no `day`, the P&L is still to be posted, and counts at today's conversion rate.
    """
    net = ByCurrency(Decimal)
    for currency, amount in pnl:
        net[currency] += amount
    if day is None:
        return {currency: rules.rate(currency, book_date(clock.now())).conversion for currency in net}
    rates = {currency: rules.rate(currency, day) for currency in net}
    return {currency: rate.profit if net[currency] > 0 else rate.loss for currency, rate in rates.items()}


def _at_payment_rates(net: Mapping[str, Decimal], day: date, rules: Rulebook) -> int:
    return convert(net.items(), rates_of(net.items(), day, rules))


def _by_day(fills: Iterable[Traded], rules: Rulebook) -> defaultdict[date, ByCurrency]:
    """What each day would have realised, had every trade been from the start as it now stands."""
    days, tapes = defaultdict[date, ByCurrency](lambda: ByCurrency(Decimal)), defaultdict[str, Replay](Replay)
    for fill in sorted(as_corrected(fills), key=lambda fill: (fill.day, fill.id)):
        points = tapes[fill.contract].play(fill.trade)
        days[fill.day][fill.currency] += points * rules.contract(fill.contract).product.point_value
    return days


def as_corrected(fills: Iterable[Traded]) -> Iterator[Traded]:
    """The original trades, less those cancelled, with the lots, price and fee that they now have."""
    standing: dict[int, Traded] = {}
    undone: dict[int, Traded] = {}
    for fill in sorted(fills):
        if fill.reverses:
            undone[fill.reverses] = standing.pop(fill.reverses)
        elif fill.replaces:
            standing[fill.id] = undone[fill.replaces]._replace(
                quantity=fill.quantity, price=fill.price, fee=fill.fee, tax=fill.tax
            )
        else:
            standing[fill.id] = fill
    yield from standing.values()
