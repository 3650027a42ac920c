"""What an introducer sees: the referral link, their own customers, and their own statements."""

from contextlib import suppress
from datetime import date
from operator import attrgetter

import segno
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.core.days import next_month
from accounts.core.sheets import writing
from accounts.introducers import selectors
from accounts.introducers.models import Introducer
from accounts.onboarding.models import Application
from portal.api.files import download
from portal.office.earning import columns
from portal.office.ui import cells
from portal.office.ui.forms import today
from portal.office.ui.pages import page
from portal.office.ui.tables import Column, Facts, Table, fields, may_view
from trading.earning import commissions
from trading.earning.models import Commission
from trading.earning.selectors import customers_in

PER_PAGE = 50
MONTHS = 24

_CUSTOMER = [
    Column(_("account"), lambda row: cells.two_lines(row.account.number, row.account.customer.name)),
    Column(_("status"), lambda row: cells.status(row.account.status, row.account.get_status_display())),
    *columns.SPAN,
    columns.count(_("lots"), attrgetter("lots")),
    columns.money(_("net fees"), attrgetter("net_fees")),
]
_APPLICANT = fields(Application, "name", "status", "submitted_at")
_STATEMENT = [
    columns.month(_("month")),
    *columns.AMOUNTS,
    columns.PAID,
    Column("", lambda row: cells.button(_("Download"), reverse("admin:commission_file", args=[row.id]))),
]


def _own(request: HttpRequest) -> Introducer:
    if (introducer := selectors.of_login(user_id=request.user.id or 0)) is None:
        raise PermissionDenied
    return introducer


def my_customers(request: HttpRequest) -> HttpResponse:
    introducer, month = _own(request), today().replace(day=1)
    months = [introducer.shares.earliest("month").month]
    while months[-1] < month:
        months.append(next_month(months[-1]))
    with suppress(ValueError):
        asked = date.fromisoformat(request.GET.get("month", ""))
        month = asked if asked in months else month

    traded = customers_in(introducer_id=introducer.id, month=month)
    spans = introducer.introductions.filter(first_day__lt=next_month(month), last_day__gte=month)
    latest = spans.select_related("account__customer").order_by("-account_id", "-id").distinct("account_id")
    customers = Paginator(latest, PER_PAGE).get_page(request.GET.get("page"))
    rows = list(customers)
    figures = {each["account"]: each for each in traded.filter(account__in=[row.account_id for row in rows])}
    for row in rows:
        vars(row).update(
            {name: figures.get(row.account_id, {}).get(name, 0) for name in ("lots", "net_fees")}
        )

    sums = traded.aggregate(all_lots=Sum("lots"), all_fees=Sum("net_fees"))
    so_far = commissions.reckoned(
        introducer_id=introducer.id, month=month, lots=sums["all_lots"] or 0, net_fees=sums["all_fees"] or 0
    )
    tiles = [
        Column(_("customers"), lambda _row: wording.number(customers.paginator.count)),
        *fields(Commission, "lots", "net_fees", "percent", "amount"),
        columns.PAYABLE,
    ]
    applying = Application.objects.filter(referral__introducer=introducer, decided_at=None).order_by("-id")
    statements = introducer.commissions.select_related("payment").order_by("-month")[:MONTHS]
    return page(
        request,
        "office/my_customers.html",
        title=_("My customers"),
        introducer=introducer,
        code=segno.make_qr(introducer.link).svg_data_uri(scale=4, border=2, light="#fff"),
        month=month,
        months=months[::-1][:MONTHS],
        tiles=Facts("", tiles, so_far),
        customers=Table(_("Customers"), _CUSTOMER, rows),
        pages=customers,
        applicants=Table(_("Applications"), _APPLICANT, list(applying[:PER_PAGE])),
        statements=Table(_("Commission statements"), _STATEMENT, list(statements)),
    )


def commission_file(request: HttpRequest, id: int) -> HttpResponse:
    statements = (
        Commission.objects.all() if may_view(Commission, request) else _own(request).commissions.all()
    )
    statement = get_object_or_404(statements, id=id)
    heading = [Column(_("introducer"), attrgetter("introducer.name")), columns.month(_("month"))]
    customers = customers_in(introducer_id=statement.introducer_id, month=statement.month)
    sheets = {
        str(_("Summary")): list(
            zip(*columns.sheet([*heading, *columns.RECKONING], [statement]), strict=True)
        ),
        str(_("Customers")): [tuple(row) for row in columns.sheet(columns.CUSTOMER_MONTH, customers)],
    }
    return download(
        f"commission-{statement.introducer.code}-{statement.month:%Y-%m}.xlsx", writing.write(sheets)
    )
