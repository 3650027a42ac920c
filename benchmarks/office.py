"""The back office's pages, with every account in it."""

import time
from http.client import HTTPConnection

from django.test import Client

from accounts.users.models import User
from benchmarks import report
from benchmarks.population import FIRST_ID
from benchmarks.system import System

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
    client = Client()
    client.force_login(User.objects.filter(is_superuser=True)[0])
    headers = {"Cookie": f"portal_{system.demo.port}_office={client.session.session_key}"}
    connection = HTTPConnection("127.0.0.1", system.demo.port)

    def seconds(path: str) -> float:
        began = time.monotonic()
        connection.request("GET", f"/office/{path}", headers=headers)
        answer = connection.getresponse()
        answer.read()
        if answer.status != 200:
            raise RuntimeError(f"{path}: {answer.status}")
        return time.monotonic() - began

    for label, path in PAGES.items():
        report.show(label, f"{min(seconds(path) for _ in range(3)) * 1000:,.0f} ms")
    connection.close()
