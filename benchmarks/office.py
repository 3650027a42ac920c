"""The back office's pages, with every account in it."""

import time
from decimal import Decimal
from functools import partial
from timeit import repeat

from accounts.funding.bank.importing import preview_statement
from accounts.introducers import services as introducers
from accounts.introducers.services import Details, Terms
from benchmarks.harness import browser, report
from benchmarks.harness.population import FIRST_ID
from benchmarks.harness.system import System, wait
from trading.earning.totals import unsummed_closes

_ONE = FIRST_ID + 5002
PAGES = {
    "The first page": "",
    "The risk board": "risk-board/",
    "An account": f"customers/account/{_ONE}/change/",
    "Accounts": "customers/account/",
    "  searched for a number": f"customers/account/?q=999C{_ONE:07d}",
    "  searched for a name that all share": "customers/account/?q=khach+thu",
    "Orders": "orders/order/",
    "  searched for an account": f"orders/order/?q=999C{_ONE:07d}",
    "Ledger entries": "ledger/entry/",
    "The member's books": "books/",
    "The earnings report, on the day that all deposit": "earnings/",
}
REPORTS = {
    "The earnings report, after the closes": "",
    "  of all time": "?from=&to=",
    "  of one product": "?product=ZCE",
    "  as a download": "?export=xlsx",
}
INTRODUCERS = 200


def measure(system: System) -> None:
    staff = browser.of_staff(system)
    for label, path in PAGES.items():
        seconds = min(repeat(partial(staff.get, f"/office/{path}"), number=1, repeat=3))
        report.show(label, f"{seconds * 1000:,.0f} ms")
    suggestions()


def earnings(system: System) -> None:
    """After the day closes, once the worker has added them up."""
    began = time.monotonic()
    wait(lambda: not unsummed_closes().exists(), every=0.25)
    report.show("Waiting for the closed days to be added up", f"{time.monotonic() - began:.1f} s")
    staff = browser.of_staff(system)
    for label, query in REPORTS.items():
        seconds = min(repeat(partial(staff.get, f"/office/earnings/{query}"), number=1, repeat=3))
        report.show(label, f"{seconds * 1000:,.0f} ms")


def introduce(accounts: int) -> None:
    """Half of the accounts are shared among the introducers."""
    terms = Terms(percent=Decimal(30), tax_percent=Decimal(10))
    for number in range(INTRODUCERS):
        introducer = introducers.add_introducer(kind="staff", details=Details(name=f"I{number}"), terms=terms)
        own = range(FIRST_ID + number, FIRST_ID + accounts, 2 * INTRODUCERS)
        introducers.introduce(account_ids=own, introducer_id=introducer.id)


def suggestions() -> None:
    """Each line names its payer, and gives their account number with a letter for a zero."""
    for count in (1, 200):
        rows = [
            f"20/05/2025,{n},KHACH THU {n},KHACH THU {n} chuyen tien "
            f"NOP KQ 999CO{FIRST_ID + n:06d} CT tu {n:010d}"
            for n in range(1, count + 1)
        ]
        data = "\n".join(["Date,Credit,Payer,Memo", *rows]).encode()
        if not all(line.suggestions for line in preview_statement(data=data).lines):
            raise RuntimeError("A waiting line got no suggestion.")
        seconds = min(repeat(partial(preview_statement, data=data), number=1, repeat=3))
        report.show(f"Preview of a bank statement, waiting lines: {count}", f"{seconds * 1000:,.0f} ms")
