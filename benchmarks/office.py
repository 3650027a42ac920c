"""The back office's pages, with every account in it."""

import re
import time
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode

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


class Staff:
    """A superuser's browser."""

    def __init__(self, system: System) -> None:
        client = Client()
        client.force_login(User.objects.filter(is_superuser=True)[0])
        self._port = system.demo.port
        self._headers = {
            "Cookie": f"portal_{self._port}_office={client.session.session_key}",
            "Content-Type": "application/x-www-form-urlencoded",
        }

    def seconds(self, path: str, **form: str) -> float:
        """To open the page or, with a form, to send it."""
        if form:
            form["csrfmiddlewaretoken"] = re.findall(
                'csrfmiddlewaretoken" value="(\\w+)', self._ask(path, {})
            )[0]
        began = time.monotonic()
        self._ask(path, form)
        return time.monotonic() - began

    def _ask(self, path: str, form: dict[str, str]) -> str:
        with closing(HTTPConnection("127.0.0.1", self._port)) as connection:
            connection.request("POST" if form else "GET", f"/office/{path}", urlencode(form), self._headers)
            answer = connection.getresponse()
            page = answer.read().decode()
        if answer.status != 200 or (form and 'role="alert"' in page):
            raise RuntimeError(f"{path}: {answer.status}, or a refusal")
        return page


def measure(system: System) -> None:
    staff = Staff(system)
    for label, path in PAGES.items():
        report.show(label, f"{min(staff.seconds(path) for _ in range(3)) * 1000:,.0f} ms")
