"""What the trading screen asks for over REST, by its session."""

import secrets
from collections.abc import Callable

from accounts.users.models import User
from benchmarks.harness import population, report
from benchmarks.harness.browser import Browser
from benchmarks.harness.system import System

TIMES, RICH = 100, 2


def measure(system: System) -> None:
    screen = Browser(system, User.objects.get(id=population.FIRST_ID + RICH))
    code = population.holdings()[RICH][0].code
    terms = {"contract": code, "side": "buy", "type": "market", "quantity": 1}
    requests: dict[str, Callable[[], object]] = {
        "a preview": lambda: screen.post("/api/v1/orders/preview", **terms),
        "the quotes": lambda: screen.get("/api/v1/quotes"),
        "a chart": lambda: screen.get(f"/api/v1/contracts/{code}/bars?interval=5m"),
        "an order": lambda: screen.post("/api/v1/orders", client_order_id=secrets.token_hex(8), **terms),
    }
    for name, ask in requests.items():
        ask()
        with system.cpu_seconds() as spent:
            for _ in range(TIMES):
                ask()
        report.show(f"Web's CPU for {name}, from a browser", f"{spent['web'] / TIMES * 1000:.1f} ms")
