"""Pages that only show: the risk board, the member's books, and the files of statements and payment lists."""

from contextlib import suppress
from datetime import date

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.controls import brokers
from accounts.core import wording
from accounts.core.sheets import writing
from accounts.customers.models import Account
from accounts.funding import payments
from accounts.funding.models import PaymentList
from accounts.ledger.models import Book, Entry
from portal.api.files import download
from portal.api.views import statements
from portal.office import cells, columns
from portal.office.forms import today
from portal.office.pages import Link, offered, page
from portal.office.tables import Column, Facts, Table, may_view
from trading.risk import board
from trading.risk.board import Exposure
from trading.risk.models import MarginCall
from trading.settlement import member
from trading.settlement.models import Statement
from trading.settlement.statements import Period

_AT_RISK = [
    columns.ACCOUNT,
    columns.RATIO,
    columns.EQUITY,
    columns.REQUIRED,
    columns.SHORTFALL,
    Column(
        _("positions"),
        lambda row: cells.prose(", ".join(f"{p.contract} {p.quantity:+}" for p in row.positions)),
    ),
]


def _use(row: Exposure) -> str | None:
    if row.limit is None:
        return None
    tone = "bad" if row.lots >= row.limit else "warn" if row.lots * 10 >= row.limit * 8 else "good"
    return cells.badge(f"{wording.number(row.lots)} / {wording.number(row.limit)}", tone)


_EXPOSURE = [
    Column(_("product"), lambda row: row.product or _("All products together")),
    Column(_("Long"), lambda row: wording.number(row.long), numeric=True),
    Column(_("Short"), lambda row: wording.number(row.short), numeric=True),
    Column(_("net value"), lambda row: wording.vnd(row.net_value), numeric=True),
    Column(_("against the member's limit"), _use, numeric=True),
]


def risk_board(request: HttpRequest) -> HttpResponse:
    if not may_view(MarginCall, request):
        raise PermissionDenied
    worst = board.worst_accounts()
    empty = _("The risk role is not running, so nobody is watching margin.") if worst is None else ""
    panels = [
        Table(_("Lowest margin ratios"), _AT_RISK, [each.valuation for each in worst or []], empty=empty),
        Table(_("Exposure by product"), _EXPOSURE, board.exposures()),
    ]
    links = [Link(_("Stress test"), reverse("admin:stress"), "thunderstorm")]
    return page(request, "office/board.html", title=_("Risk board"), panels=panels, links=links)


_BALANCE = [
    Column(_("book"), lambda row: row[0]),
    Column(_("debit"), lambda row: row[1] and wording.vnd(row[1]), numeric=True),
    Column(_("credit"), lambda row: row[2] and wording.vnd(row[2]), numeric=True),
]


def _book(book: Book, sign: int = 1) -> Column:
    return Column(book.label, lambda row: wording.vnd(sign * row.balances[book]))


_COVER = [
    Column(_("owed to customers in credit"), lambda row: wording.vnd(row.owed_to_customers)),
    Column(_("held for them, after what is owed"), lambda row: wording.vnd(row.held_for_customers)),
    Column(_("surplus, or shortfall"), lambda row: cells.gain(row.surplus)),
    Column(_("owed by customers in deficit"), lambda row: wording.vnd(row.deficits)),
    _book(Book.BANK, -1),
    _book(Book.MXV, -1),
]
_OWN = [_book(Book.FEES_EARNED), _book(Book.FEES_OWED), _book(Book.TAXES_OWED), _book(Book.RESERVE, -1)]


def member_books(request: HttpRequest) -> HttpResponse:
    if not may_view(Entry, request):
        raise PermissionDenied
    day = today()
    with suppress(ValueError):
        day = date.fromisoformat(request.GET.get("day", ""))
    books = member.books_on(day)
    rows = [
        (book.label, max(0, -total) or None, max(0, total) or None) for book, total in books.balances.items()
    ]
    rows.append((_("Total"), *(sum(row[side] or 0 for row in rows) for side in (1, 2))))  # type: ignore[arg-type, misc]
    trial = Table(_("Trial balance"), _BALANCE, rows)
    if "export" in request.GET:
        heads = [head for head, _kind in trial.heads()]
        return download(f"trial-balance-{day}.xlsx", writing.write({str(trial.title): [heads, *rows]}))
    links = [
        Link(_("Record a transfer"), reverse("admin:transfer"), "sync_alt", "settlement.add_transfer"),
        Link(_("Download"), f"?day={day}&export=xlsx", "download"),
    ]
    panels = [Facts(_("Customer money"), _COVER, books), Facts(_("Fees and reserve"), _OWN, books), trial]
    return page(
        request,
        "office/books.html",
        title=_("The member's books"),
        day=day,
        panels=panels,
        links=offered(links, request),
    )


def statement_file(request: HttpRequest, id: int, period: Period, kind: str) -> HttpResponse:
    if not may_view(Statement, request):
        raise PermissionDenied
    account = get_object_or_404(brokers.visible(Account.objects.all(), request.user), id=id)
    return statements.as_file(statements.found(account.id, period), kind)


def payment_file(request: HttpRequest, id: int) -> HttpResponse:
    if not may_view(PaymentList, request):
        raise PermissionDenied
    return download(*payments.as_file(get_object_or_404(PaymentList, id=id)))
