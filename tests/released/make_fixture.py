"""Writes `fixture/` with the release's own code. From this repository's root, with a clean checkout of it:

    PYTHONPATH=CHECKOUT:$PWD python -P -m tests.released.make_fixture

Every import here, but for those of `tests.released`, then comes from the checkout, and so uses its names.
All the people, passwords and keys in the fixture are invented, and open nothing else.
"""

import json
import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

import portal
from portal.stack import servers, setup
from portal.stack.home import Home
from tests.support import otp
from tests.support.demo import Demo, clean_environment, eventually

RELEASE = "78fc476"
CHECKOUT = Path(portal.__file__).parents[1]
FIXTURE = Path(__file__).parent / "fixture"
CORN, MARCH, MAY = "ZCEZ25", "ZCEH26", "ZCEK26"
DAYS = ("2025-05-20", "2025-05-21")
CUSTOMER_PATHS = [
    *("account", "positions", "orders", "fills", "ledger", "withdrawals", "margin-calls", "notices"),
    *("bank-account", "alerts", "watchlist", "auth/otp", "statements"),
    *(f"statements/{day}" for day in DAYS),
]
OFFICE_PATHS = [
    *("accounts", "corrections", "breaks", "withdrawals", "bank-lines", "proposals", "margin-calls"),
    *("deposits", "payment-lists"),
]


def main():
    os.chdir(CHECKOUT)  # Celery puts the working folder first on `sys.path`.
    require_the_release()
    with TemporaryDirectory() as folder:
        Path(folder).chmod(0o711)
        home = Home(Path(folder) / "demo")
        home.path.mkdir()
        secrets = ("secret_key", "postgres_password", "valkey_password", "fix_password")
        home.settle(**{name: f"invented-{name}" for name in secrets})
        with Demo(home.path) as demo, setup.database(home.path):
            write_json("demo.json", run_a_business(demo))
            write_interface()
        write_stores(home)
    require_the_release()


def require_the_release():
    """The checkout is the release, and both this process and the demo's import from it."""

    def ask(*command, cwd=CHECKOUT):
        return subprocess.check_output(command, cwd=cwd, env=clean_environment(), text=True).strip()

    assert ask("git", "rev-parse", "HEAD").startswith(RELEASE), f"{CHECKOUT} is not at {RELEASE}."
    assert not ask("git", "status", "--porcelain"), f"{CHECKOUT} has been changed."
    where = "import accounts, portal, trading; print(accounts.__file__, portal.__file__, trading.__file__)"
    files = ask(sys.executable, "-Pc", where, cwd="/").split()
    for name, module in list(sys.modules.items()):
        if name.startswith(("accounts", "trading", "portal", "tests.support.")):
            files.append(module.__file__)
    assert [file for file in files if not Path(file).is_relative_to(CHECKOUT)] == []


def run_a_business(demo):
    """Two closed days and an open one. Returns the logins, and what the API answers at the end."""
    for contract in (CORN, MARCH, MAY):
        demo.price(contract, 450, previous_settlement="450")
    customers = {
        "trader": demo.customer(900_000_000),
        "company": demo.customer(500_000_000, "organization"),
        "liquidated": demo.customer(45_000_000),
        "called": demo.customer(45_000_000),
    }
    trader, company, liquidated, called = customers.values()

    for customer, contract, lots in ((trader, CORN, 3), (company, CORN, -2), (liquidated, MARCH, 1)):
        customer.reaches(customer.order(contract, lots), "filled")
    decide_figures()
    import_a_bank_statement(trader)
    demo.staff.post("sandbox/close-day", settlements={CORN: "452.5", MARCH: "449"})

    demo.price(CORN, 455)
    trader.reaches(trader.order(CORN, -1), "filled")
    correction = f"sandbox/fills/{company.all('fills')[0]['id']}/correct"
    assert demo.staff.call("POST", correction, {"quantity": 1, "price": "450"}).status == 204
    demo.price(MARCH, 424)
    demo.staff.post("sandbox/clock", now="2025-05-21T11:00+07:00")  # Past the time given to meet the call.
    eventually(lambda: not liquidated.all("positions"))
    waiting = move_money(demo, trader, company)
    demo.staff.post("sandbox/close-day", settlements={CORN: "454"})

    called.reaches(called.order(MAY, 1), "filled")
    demo.price(MAY, 440)
    requests = place_working_orders(trader)
    trader.post("alerts", contract=CORN, direction="above", price="480")
    trader.post("watchlist", contract=MARCH)
    open_breaks(company)
    secret = company.post("auth/otp", password=company.password)["secret"]
    recovery_codes = company.post("auth/otp/confirm", otp=otp.code(secret))["recovery_codes"]
    take_an_application()

    logins = {name: {"token": each.token, "username": each.username} for name, each in customers.items()}
    logins["company"] |= {"password": company.password, "secret": secret, "recovery_code": recovery_codes[0]}
    logins |= {"staff": {"token": demo.staff.token}, "approver": {"token": demo.approver.token}}
    answers = {
        f"{name} {path}": customer.get(path)
        for name, customer in customers.items()
        for path in CUSTOMER_PATHS
    }
    answers |= {f"staff office/{path}": demo.staff.get(f"office/{path}") for path in OFFICE_PATHS}
    clock = demo.staff.get("sandbox/clock")
    return {"clock": clock, "logins": logins, "requests": requests, "waiting": waiting, "answers": answers}


def admin():
    from accounts.users.models import User

    return User.objects.get(username="admin")


def decide_figures():
    from trading.markets import decisions

    def draft(table, **row):
        return decisions.draft(
            table=table, reference="Sample", effective_from=date(2025, 5, 21), rows={"1": row}, by=admin()
        )

    decisions.confirm(decision_id=draft("taxes", fee_percent=10, per_lot=1000).id, by=admin())
    decisions.confirm(decision_id=draft("rates", currency="USD", conversion=26_200).id, by=admin())
    draft("fees", product="ZSE", exchange=100_000)


def import_a_bank_statement(trader):
    from accounts.funding import importing

    rows = [
        "Ngày,Ghi có,Nội dung,Số tham chiếu",
        f"20/05/2025,7000000,NOP KQ {trader.account},FT1",
        "20/05/2025,3000000,NOP KQ,FT2",
    ]
    data = "\n".join(rows).encode()
    draft = importing.upload_statement(name="sample.csv", data=data, by=admin())
    importing.import_statement(statement_id=draft.id, by=admin())


def move_money(demo, trader, company):
    """Returns the proposals that are left waiting."""
    paid, released, held = (trader.post("withdrawals", amount=f"{n}000000")["id"] for n in (1, 2, 3))
    demo.approved(f"office/withdrawals/{paid}/pay")
    demo.staff.post(f"office/withdrawals/{released}/release", reason="Asked by phone")
    demo.approved("office/deposits", account=company.account, amount="20000000", bank_reference="FT3")
    adjustment = {"account": company.account, "against": "fees_earned", "reason": "Goodwill"}
    demo.approved("office/adjustments", amount="50000", **adjustment)
    refused = demo.staff.post("office/adjustments", amount="-70000", **adjustment)
    demo.approver.post(f"office/proposals/{refused['id']}/reject", reason="No evidence")
    (line,) = (each for each in demo.staff.all("office/bank-lines") if not each["account"])
    waiting = [
        demo.staff.post("office/deposits", account=trader.account, amount="11000000", bank_reference="FT4"),
        demo.staff.post(f"office/bank-lines/{line['id']}/assign", account=trader.account),
        demo.staff.post(f"office/withdrawals/{held}/pay"),
    ]
    return [each["id"] for each in waiting]


def place_working_orders(trader):
    """Returns each request's path, body and answer."""

    def order(key, side, **terms):
        kind = "limit" if "limit_price" in terms else "stop" if "stop_price" in terms else "market"
        return {"client_order_id": key, "contract": CORN, "side": side, "type": kind, "quantity": 1, **terms}

    lasting = {"time_in_force": "gtc"}
    pair = [
        order("high", "sell", limit_price="475", **lasting),
        order("low", "sell", stop_price="430", **lasting),
    ]
    bodies = {
        "limit": ("orders", order("limit", "buy", limit_price="448", **lasting)),
        "bracket": ("orders", order("bracket", "buy", take_profit="465", stop_loss="435")),
        "pair": ("orders/oco", {"orders": pair}),
    }
    requests = {
        name: {"path": path, "body": body, "answer": trader.post(path, **body)}
        for name, (path, body) in bodies.items()
    }
    eventually(lambda: [each["status"] for each in trader.all("orders")].count("working") == 5)
    return requests


def open_breaks(company):
    """The exchange reports an order that nobody placed, and a real one on the wrong side."""
    from trading.orders import answers
    from trading.orders.messages import Report, Standing
    from trading.orders.models import Instruction
    from trading.orders.terms import Side

    order = company.reaches(company.order(CORN, -1, limit_price="479", time_in_force="gtc"), "working")
    for ref in ("unknown", Instruction.objects.get(order=order["id"]).ref):
        facts = {"account": company.account, "contract": CORN, "side": Side.BUY, "filled_quantity": 0}
        answers.receive(Report(ref=ref, standing=Standing.WORKING, **facts))


def take_an_application():
    from tests.support import applicants

    applicants.submit()


def write_interface():
    from tests.released import interface

    manual = "".join(path.read_text() for path in [CHECKOUT / "README.md", *CHECKOUT.glob("docs/*.md")])
    named = [name.removesuffix(".py").replace("/", ".") for name in re.findall(r"`(\w+/[\w/]+\.py)`", manual)]
    named.append("markets.limits")  # The manual names this package by its folder.
    offered = [
        module
        for module in interface.modules()
        if {"services", "selectors", "models", "tasks"} & set(module.split("."))
        or any(f".{name}." in f".{module}." for name in named)
    ]
    names = interface.public_names()
    write_json("schema.json", interface.schema())
    write_json(
        "interface.json",
        {
            "urls": interface.urls(),
            "commands": interface.commands(),
            "settings": interface.settings(),
            "tasks": {name: interface.parameters(run) for name, run in interface.tasks().items()},
            "migrations": interface.migrations(),
            "names": names,
            "without_django": interface.importable_without_django(names),
            "members": {module: interface.members(module) for module in offered},
        },
    )


def write_stores(home):
    """The stopped demo's settings, PostgreSQL and SQLite, as text."""
    home.claim()
    (FIXTURE / "settings.json").write_text((home.path / "settings.json").read_text() + "\n")
    with servers.running(home):
        options = ["--no-owner", "--no-privileges", "--rows-per-insert=1000"]
        command = [servers.postgres_bin() / "pg_dump", *options, home.environment()["DATABASE_URL"]]
        dump = subprocess.check_output(command, text=True)
    # Without pg_dump's comments, its commands for psql, and a setting that only new servers have.
    noise = r"^(--\n-- .*\n--\n+|-- Dumped .*\n|\\(un)?restrict .*\n|SET transaction_timeout.*\n)"
    (FIXTURE / "postgres.sql").write_text(re.sub(noise, "", dump, flags=re.MULTILINE).strip() + "\n")
    with closing(sqlite3.connect(home.path / "simulator/exchange.sqlite3")) as simulator:
        (FIXTURE / "simulator.sql").write_text("\n".join(simulator.iterdump()) + "\n")


def write_json(name, sections):
    """One line for each entry of each section."""

    def compact(value):
        return json.dumps(value, ensure_ascii=False, separators=(",", ":"))

    def lines(section):
        if isinstance(section, list):
            return "[\n" + ",\n".join(map(compact, section)) + "\n]"
        return (
            "{\n" + ",\n".join(f"{compact(key)}:{compact(value)}" for key, value in section.items()) + "\n}"
        )

    body = ",\n".join(f"{compact(key)}:{lines(section)}" for key, section in sections.items())
    (FIXTURE / name).write_text(f"{{\n{body}\n}}\n")


if __name__ == "__main__":
    main()
