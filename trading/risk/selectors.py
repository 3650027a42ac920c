"""An account's figures and margin call, as screens and the risk role read them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Exists, OuterRef, QuerySet

from accounts.core import clock
from accounts.core.db.prepared import Parameter, among, prepared
from accounts.core.db.snapshot import snapshot
from accounts.customers.models import Account
from accounts.customers.selectors import with_customers
from trading.markets import prices
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook
from trading.markets.selectors import rulebook
from trading.orders.models import Fill
from trading.orders.valuation import portfolio
from trading.orders.valuation.mark_to_market import Valuation
from trading.orders.valuation.portfolio import Portfolio
from trading.positions.margin import Level
from trading.positions.models import Position
from trading.risk.models import Deficit, ForcedClose, MarginCall


@dataclass(frozen=True, slots=True)
class Overview:
    valuation: Valuation
    margin_call: MarginCall | None


@dataclass(frozen=True, slots=True)
class Stored:
    """All that PostgreSQL knows of an account as of one moment, that of `portfolio.account.version`."""

    portfolio: Portfolio
    margin_call: MarginCall | None

    def at(self, rules: Rulebook, quotes: Mapping[str, Quote], now: datetime) -> Overview:
        return Overview(Valuation(self.portfolio, rules, quotes, now), self.margin_call)


def stored(account_ids: Collection[int]) -> dict[int, Stored]:
    with snapshot():
        portfolios = portfolio.load_many(with_customers(list(account_ids)))
        calls = {call.account_id: call for call in open_calls(list(account_ids))}
    return {id_: Stored(held, calls.get(id_)) for id_, held in portfolios.items()}


def overviews(account_ids: Collection[int]) -> dict[int, Overview]:
    found = stored(account_ids)
    quotes = prices.latest(code for each in found.values() for code in each.portfolio.positions)
    rules, now = rulebook(), clock.now()
    return {id_: each.at(rules, quotes, now) for id_, each in found.items()}


def overview(account_id: int) -> Overview:
    return overviews([account_id])[account_id]


def exposed_accounts() -> list[int]:
    """The accounts that hold positions, are under a call, or may owe money."""
    ids = set(Position.objects.values_list("account", flat=True).distinct())
    ids.update(MarginCall.objects.filter(status=MarginCall.Status.OPEN).values_list("account", flat=True))
    ids.update(Deficit.objects.filter(paid_at=None).values_list("account", flat=True))
    ids.update(
        Fill.objects.filter(posted_on=None, realized_pnl__lt=0).values_list("account", flat=True).distinct()
    )
    ids.update(Account.objects.filter(cash__lt=0).values_list("id", flat=True))
    return sorted(ids)


@prepared
def being_closed(account_ids: Parameter) -> QuerySet[ForcedClose, int]:
    closes = ForcedClose.objects.filter(among("account", account_ids), status__in=ForcedClose.ACTIVE)
    return closes.values_list("account", flat=True)


@prepared
def owing(account_ids: Parameter) -> QuerySet[Deficit, int]:
    return Deficit.objects.filter(among("account", account_ids), paid_at=None).values_list(
        "account", flat=True
    )


def fallen_due(now: datetime) -> list[int]:
    """Accounts whose time at the liquidation level has run out, or whose forced close is due a try."""
    active = ForcedClose.objects.filter(status__in=ForcedClose.ACTIVE)
    begun = active.filter(account=OuterRef("account"), ground=ForcedClose.Ground.MARGIN)
    calls = MarginCall.objects.filter(
        ~Exists(begun), status=MarginCall.Status.OPEN, standing=Level.LIQUIDATE, closes_from__lte=now
    )
    return [
        *calls.values_list("account", flat=True),
        *active.filter(next_try_at__lte=now).values_list("account", flat=True),
    ]


@prepared
def open_calls(account_ids: Parameter) -> QuerySet[MarginCall]:
    return MarginCall.objects.filter(among("account", account_ids), status=MarginCall.Status.OPEN)
