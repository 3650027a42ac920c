"""The member's books: customer money, fees and the trial balance."""

from contextlib import suppress
from datetime import date

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.core.sheets import writing
from accounts.ledger.models import Book, Entry
from portal.api.files import download
from portal.office.bank.report import comparison_panels
from portal.office.ui import cells
from portal.office.ui.forms import today
from portal.office.ui.pages import Link, offered, page
from portal.office.ui.tables import Column, Facts, Table, may_view
from trading.settlement import member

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
_OWN = [
    _book(Book.FEES_EARNED),
    _book(Book.FEES_OWED),
    _book(Book.TAXES_OWED),
    _book(Book.INTRODUCERS),
    _book(Book.TAX_WITHHELD),
    _book(Book.RESERVE, -1),
]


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
    panels = [
        Facts(_("Customer money"), _COVER, books),
        Facts(_("Fees and reserve"), _OWN, books),
        *comparison_panels(),
        trial,
    ]
    return page(
        request,
        "office/books.html",
        title=_("The member's books"),
        day=day,
        panels=panels,
        links=offered(links, request),
    )
