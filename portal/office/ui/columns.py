"""Columns that several subjects show: the account, its figures, and links to a row's own page."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.core import wording
from portal.office.ui import cells
from portal.office.ui.tables import Column, account_column

ACCOUNT = account_column(_("account"), attrgetter("account"), "account__number")


def own_page(label: StrOrPromise, text: Callable[[Any], object] = str, sort: str = "id") -> Column:
    return Column(label, lambda row: cells.link(row, text(row)), sort=sort)


def own_day(label: StrOrPromise, name: str) -> Column:
    day = attrgetter(name)
    return Column(
        label, lambda row: cells.link(row, wording.day(day(row))), sort=name, exported=[(label, day)]
    )


def figure(label: StrOrPromise, name: str, spell: Callable[[int], object] = wording.vnd) -> Column:
    """A column for one figure of a row that has `figures`, such as a `Valuation`."""
    read = attrgetter(f"figures.{name}")
    return Column(label, lambda row: spell(read(row)), numeric=True, exported=[(label, read)])


BALANCE = figure(_("balance"), "balance")
UNREALIZED = figure(_("unrealised P&L"), "unrealized_pnl", cells.gain)
EQUITY = figure(_("equity"), "equity")
REQUIRED = figure(_("required margin"), "required_margin")
RATIO = Column(_("margin ratio"), lambda row: cells.ratio(row.figures), numeric=True)
AVAILABLE = figure(_("available"), "available")
SHORTFALL = figure(_("shortfall now"), "shortfall")
FIGURES = [
    BALANCE,
    UNREALIZED,
    EQUITY,
    REQUIRED,
    RATIO,
    AVAILABLE,
    figure(_("held for withdrawals"), "pending_withdrawals"),
    figure(_("withdrawable"), "withdrawable"),
]
