"""The back office's pages, with every account in it."""

from functools import partial
from timeit import repeat

from accounts.funding.bank.importing import preview_statement
from benchmarks.harness import browser, report
from benchmarks.harness.population import FIRST_ID
from benchmarks.harness.system import System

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
}


def measure(system: System) -> None:
    staff = browser.of_staff(system)
    for label, path in PAGES.items():
        seconds = min(repeat(partial(staff.get, f"/office/{path}"), number=1, repeat=3))
        report.show(label, f"{seconds * 1000:,.0f} ms")
    suggestions()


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
