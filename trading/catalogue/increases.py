"""Telling holders that a product's margin, or the cash ratio, will rise, as soon as that is approved."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from hashlib import sha256

from django.db.models import Exists, Max, OuterRef

from accounts.core import clock
from accounts.core.days import VIETNAM, book_date, day_end, previous_weekday
from accounts.core.db import bulk
from accounts.customers.locking import append, locked_if_free
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.services import notify
from trading.markets import prices
from trading.markets.figures import Spread
from trading.markets.models import Decision
from trading.markets.products import Product
from trading.markets.rulebook import Rulebook
from trading.markets.selectors import rulebook
from trading.orders.valuation import portfolio
from trading.positions import margin
from trading.positions.margin import Figures
from trading.positions.models import Position
from trading.positions.selectors import held_contracts
from trading.risk.models import Reminder

BATCH = 200
STILL_NEWS = timedelta(hours=1)
"""For this long after its approval, holders are told of an increase that is already in force."""
_TABLES = ("margins", "policy", "product_rules", "spreads")
_CASH = "cash"
"""Stands beside the products' codes, for an increase of the cash ratio."""


def tell_holders() -> None:
    """Tell each holder once, including later ones. A locked account is left for the next run."""
    now = clock.now()
    today = book_date(now)
    coming = Decision.objects.filter(table__in=_TABLES, effective_from__gte=today, confirmed_at__isnull=False)
    for day, approved in coming.values_list("effective_from").annotate(Max("confirmed_at")):
        if day > today or now - approved < STILL_NEWS:
            _tell_of(book_date(_noon(day)), approved)


def _tell_of(day: date, approved: datetime) -> None:
    rules, untold = rulebook(fresh=True), dict[int, dict[str, str]]()
    for code in held_contracts():
        product = rules.contract(code).product
        subjects = {product.code: _increase(rules, product, day), _CASH: _cash_increase(rules, day)}
        for what, subject in subjects.items():
            for account_id in _holders_not_told(code, subject) if subject else ():
                untold.setdefault(account_id, {})[what] = subject
    ids, starts = sorted(untold), max(day_end(previous_weekday(day)), approved)
    for first in range(0, len(ids), BATCH):
        with locked_if_free(ids[first : first + BATCH]) as accounts:
            _tell(accounts.values(), untold, rules, day, starts)


def _holders_not_told(contract: str, subject: str) -> Iterable[int]:
    told = Reminder.objects.filter(account=OuterRef("account"), subject=subject)
    return Position.objects.filter(~Exists(told), contract=contract).values_list("account", flat=True)


def _cash_increase(rules: Rulebook, day: date) -> str:
    """Names the day's increase in the cash ratio, if it has one."""
    before, after = (rules.policy(on).cash_percent for on in (previous_weekday(day), day))
    return f"cash {day} {after}" if after > before else ""


def _increase(rules: Rulebook, product: Product, day: date) -> str:
    """Names the day's increase in the product's margin, if it has one. A corrected figure has a new name."""

    def parts(on: date) -> tuple[tuple[Decimal, ...], list[Spread]]:
        policy, lot = rules.policy(on, product), rules.initial_margin(product, on)
        spreads = [each for each in rules.spreads(on) if product.code in (each.product, each.other_product)]
        margins = (lot * policy.individual_factor, lot * policy.organization_factor)
        return (*margins, policy.delivery_margin_percent), spreads

    (before, old_spreads), (after, spreads) = parts(previous_weekday(day)), parts(day)
    if all(new <= old for old, new in zip(before, after, strict=True)) and set(old_spreads) <= set(spreads):
        return ""
    return f"margin {day} {product.code} {sha256(repr((after, spreads)).encode()).hexdigest()[:12]}"


def _tell(
    accounts: Iterable[Account],
    untold: Mapping[int, Mapping[str, str]],
    rules: Rulebook,
    day: date,
    starts: datetime,
) -> None:
    portfolios = portfolio.load_many(list(accounts)).values()
    quotes = prices.latest(code for each in portfolios for code in each.positions)
    for held in portfolios:
        account = held.account
        for subject in untold[account.id].values():
            append(account, bulk.new(Reminder, account=account, subject=subject))
        before, after = (
            margin.figures(held.book(rules, quotes, _noon(on))) for on in (previous_weekday(day), day)
        )
        products = sorted(untold[account.id].keys() - {_CASH})
        if products and after.required_margin > before.required_margin:
            _notify(account, products, starts, before, after)
        if _CASH in untold[account.id]:
            _notify_of_cash(account, starts, after)


def _notify(account: Account, products: list[str], starts: datetime, before: Figures, after: Figures) -> None:
    notify(
        account,
        kinds.MARGIN_RISE_SHORT if after.shortfall else kinds.MARGIN_RISE,
        products=", ".join(products),
        starts=starts,
        before=before.required_margin,
        after=after.required_margin,
        ratio=after.margin_ratio,
        **({"amount": after.shortfall} if after.shortfall else {}),
    )


def _notify_of_cash(account: Account, starts: datetime, after: Figures) -> None:
    notify(
        account,
        kinds.CASH_RATIO_RISE,
        starts=starts,
        percent=after.cash_percent,
        needed=after.least_cash(after.required_margin),
        balance=after.balance,
        **({"amount": after.shortfall} if after.shortfall else {}),
    )


def _noon(day: date) -> datetime:
    return datetime.combine(day, time(12), VIETNAM)
