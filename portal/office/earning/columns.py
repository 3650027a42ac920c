"""Columns and panels of fee plans, monthly charges, introducers and commission."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter, itemgetter
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.core import wording
from accounts.core.spans import NO_END
from accounts.introducers.models import Introducer, Share
from portal.office.ui import cells
from portal.office.ui.pages import Link, offered
from portal.office.ui.tables import Column, Table, buttons, fields
from trading.earning.models import Commission
from trading.fees.models import ChargePrice, FeePlan, MonthlyCharge, PlanMembership, PlanRate
from trading.markets.labels import name_of
from trading.markets.selectors import rulebook


@dataclass(frozen=True)
class Buttons:
    """A panel that is a row of buttons."""

    links: list[Link]

    template = "office/parts/buttons.html"


def buttons_for(request: HttpRequest, *links: Link) -> Any:
    return Buttons(offered(list(links), request))


def money(label: StrOrPromise, read: Callable[[Any], int]) -> Column:
    return Column(label, lambda row: wording.vnd(read(row)), numeric=True, exported=[(label, read)])


def count(label: StrOrPromise, read: Callable[[Any], int]) -> Column:
    return Column(label, lambda row: wording.number(read(row)), numeric=True, exported=[(label, read)])


def month(label: StrOrPromise) -> Column:
    return Column(label, lambda row: f"{row.month:%m/%Y}", sort="month")


def product_name(code: str) -> str:
    return f"{code} · {name_of(rulebook().products[code])}"


SPAN = [
    *fields(PlanMembership, "first_day"),
    Column(_("in force until"), lambda row: None if row.last_day == NO_END else wording.day(row.last_day)),
]


def rates_of(plan: FeePlan, *, title: object) -> Table:
    product = Column(
        _("product"), lambda row: product_name(row.product) if row.product else _("Every product")
    )
    shown = [product, *fields(PlanRate, "effective_from", "fee", "discount_percent")]
    standing = plan.rates.order_by("product", "-effective_from", "-id").distinct("product", "effective_from")
    return Table(title, shown, list(standing))


def prices_of(charge: MonthlyCharge, *, title: object) -> Table:
    shown = [month(_("From the month")), *fields(ChargePrice, "amount", "owed")]
    return Table(title, shown, list(charge.prices.order_by("-month", "-id").distinct("month")))


def shares_of(introducer: Introducer) -> Table:
    shown = [month(_("From the month")), *fields(Share, "percent", "tax_percent", "tax_threshold")]
    return Table(
        _("Share and tax"), shown, list(introducer.shares.order_by("-month", "-id").distinct("month"))
    )


LINK = Column(
    _("referral link"), lambda row: cells.prose(format_html('<span class="o-all">{}</span>', row.link))
)
PAYEE = fields(Introducer, "tax_code", "bank_name", "bank_account_number")


def _is_unpaid(statement: Commission) -> bool:
    return bool(statement.payable) and not hasattr(statement, "payment")


def _payment(statement: Commission) -> object:
    if _is_unpaid(statement):
        return cells.badge(_("Unpaid"), "warn")
    return cells.badge(_("Paid"), "good") if statement.payable else None


PAYABLE = money(_("to pay"), attrgetter("payable"))
PAID = Column(_("status"), _payment)
AMOUNTS = [*fields(Commission, "net_fees", "amount", "tax"), PAYABLE]
RECKONING = [
    *fields(Commission, "lots", "net_fees", "percent", "brought_forward", "amount", "tax"),
    PAYABLE,
    *fields(Commission, "carried_forward", "posted_on"),
]
PAY = buttons(
    "earning.add_commissionpayment",
    lambda row: (
        cells.button(_("Record the payment"), reverse("admin:pay_commission", args=[row.id]), "primary")
        if _is_unpaid(row)
        else ""
    ),
)
CUSTOMER_MONTH = [
    Column(_("account"), itemgetter("number")),
    Column(_("name"), itemgetter("name")),
    count(_("lots"), itemgetter("lots")),
    money(_("net fees"), itemgetter("net_fees")),
]


def sheet(shown: list[Column], rows: Any) -> list[list[object]]:
    """The columns' headings and the rows' values, for a spreadsheet."""
    parts = [part for each in shown for part in each.exported or [(each.short_description, each.read)]]
    return [
        [capfirst(label) for label, _read in parts],
        *([read(row) for _label, read in parts] for row in rows),
    ]
