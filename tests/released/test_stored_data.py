"""A demo folder written by the release opens whole in today's code, and its business goes on.

The tests share one demo, and those that change it come last.
"""

import json
import re
import sqlite3
import subprocess
from contextlib import closing
from decimal import Decimal

import psycopg
import pytest

from portal.stack import servers
from portal.stack.home import Home
from tests.released.compatibility import answer_breaks, row_breaks
from tests.released.release import DEMO, FIXTURE, INTERFACE
from tests.support import otp
from tests.support.demo import PORTAL, Api, Demo, clean_environment, eventually
from tests.support.demo_office import signed_in_office

CORN = "ZCEZ25"
ACCEPTED_DATA_CHANGES = [
    # Both are now encrypted: test_rows_in_the_clear_are_encrypted_by_the_migrations_and_read_the_same.
    "onboarding_document.content: changed",
    "users_secondfactor.secret: changed",
]
"""Such as "orders_break.key: changed". Each needs a comment that names the test of its data migration."""


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = Home(tmp_path_factory.mktemp("released") / "demo")
    (home.path / "simulator").mkdir(parents=True)
    with closing(sqlite3.connect(home.path / "simulator/exchange.sqlite3")) as simulator:
        simulator.executescript((FIXTURE / "simulator.sql").read_text())
    home.settle(**json.loads((FIXTURE / "settings.json").read_text()))
    return home


@pytest.fixture(scope="module")
def migrated(home):
    """Every table's columns and rows, before the migrations and after."""
    env = clean_environment() | home.environment()
    with (
        servers.running(home, durable=False),
        psycopg.connect(env["DATABASE_URL"], autocommit=True) as database,
    ):
        database.execute((FIXTURE / "postgres.sql").read_text())
        database.execute("RESET ALL")
        # The business clock follows the wall clock, so put it back to where the release left it.
        database.execute(
            'UPDATE core_clockoffset SET "offset" = %s::timestamptz - now()', [DEMO["clock"]["now"]]
        )
        before = contents(database)
        subprocess.run([*PORTAL, "manage", "migrate", "-v0"], env=env, cwd=home.path, check=True)
        return before, contents(database)


def test_an_upgraded_installation_keeps_trading_on_figures_that_nobody_has_confirmed(migrated):
    before, after = (each["rows"] for each in migrated)
    waived = {row["product"] for row in after["markets_confirmationwaiver"]}
    assert waived == {row["product"] for row in before["markets_initialmargin"]} > {"ZCE"}


def contents(database):
    columns = database.execute(
        "SELECT table_name, column_name FROM information_schema.columns WHERE table_schema = 'public'"
    ).fetchall()
    rows = {
        table: [
            json.loads(row, parse_float=Decimal)
            for (row,) in database.execute(f'SELECT to_jsonb(whole)::text FROM "{table}" whole')
        ]
        for table in dict(columns)
    }
    return {"columns": set(columns), "rows": rows}


@pytest.fixture(scope="module")
def demo(home, migrated):
    # Today's code is to meet the released settings, not those that it has just completed.
    (home.path / "settings.json").write_text((FIXTURE / "settings.json").read_text())
    with Demo(home.path, at=None) as running:
        yield running


@pytest.fixture
def api(demo):
    """Clients that use the tokens which the release issued."""
    return {name: Api(demo.url, **login) for name, login in DEMO["logins"].items()}


def test_the_migrations_keep_every_column_and_row(migrated):
    before, after = migrated
    assert before["columns"] - after["columns"] == set()
    assert sorted(row_breaks(before["rows"], after["rows"])) == ACCEPTED_DATA_CHANGES


def test_the_fixture_was_written_with_the_released_migrations_and_no_other(migrated):
    released = {tuple(path.removesuffix(".py").split("/")[-3::2]) for path in INTERFACE["migrations"]}
    applied = {(row["app"], row["name"]) for row in migrated[0]["rows"]["django_migrations"]}
    assert {(app, name) for app, name in applied if app in dict(released)} == released


def test_the_books_agree(demo):
    assert demo.portal("check-books").stdout == "The books agree.\n"


def test_the_api_gives_the_figures_and_statements_that_the_release_gave(api):
    breaks = []
    for request, answer in DEMO["answers"].items():
        who, path = request.split()
        breaks += answer_breaks(request, answer, api[who].get(path))
    assert breaks == []
    assert api["trader"].call("GET", "statements/2025-05-21.pdf").text.startswith("%PDF")


def test_the_back_office_shows_every_list_and_its_newest_records(demo):
    page, shown = signed_in_office(demo), set()
    for url in INTERFACE["urls"]:
        if url.endswith("/<path>/change/"):
            listed = url.removesuffix("<path>/change/")
            for record in list(dict.fromkeys(re.findall(rf'href="({listed}\d+/change/)', page(listed))))[:3]:
                page(record)
                shown.add(listed.split("/")[-2])
    assert {"account", "application", "proposal", "order", "decision"} <= shown


def test_a_password_a_second_factor_and_a_recovery_code_still_sign_in(demo):
    login = DEMO["logins"]["company"]

    def status(**more):
        body = {"username": login["username"], "password": login["password"], **more}
        return Api(demo.url).call("POST", "auth/token", body).status

    assert status() >= 400
    assert status(otp=otp.code(login["secret"], 1)) < 300
    assert status(otp=login["recovery_code"]) < 300


@pytest.mark.parametrize("request_", DEMO["requests"].values(), ids=DEMO["requests"])
def test_a_retry_of_a_released_order_is_a_repeat(api, request_):
    def ids(answer):
        return [order["id"] for order in answer.get("results", [answer])]

    trader = api["trader"]
    orders = ids(trader.get("orders"))
    assert ids(trader.post(request_["path"], **request_["body"])) == ids(request_["answer"])
    assert ids(trader.get("orders")) == orders


def test_the_waiting_proposals_can_be_approved(api):
    balance = int(api["trader"].get("account")["balance"])
    for proposal in DEMO["waiting"]:
        assert api["approver"].post(f"office/proposals/{proposal}/approve")["status"] == "approved"
    deposit, bank_line, withdrawal = 11_000_000, 3_000_000, 3_000_000
    assert int(api["trader"].get("account")["balance"]) == balance + deposit + bank_line - withdrawal
    assert api["trader"].all("withdrawals")[0]["status"] == "paid"


def test_released_working_orders_still_fill_and_cancel_their_partners(demo, api):
    trader = api["trader"]
    high, low = DEMO["requests"]["pair"]["answer"]["results"]
    demo.price(CORN, 447)
    assert trader.reaches(DEMO["requests"]["limit"]["answer"], "filled")["average_price"] == "448.00"

    demo.price(CORN, 476)
    trader.reaches(high, "filled")
    trader.reaches(low, "cancelled")
    bracket = DEMO["requests"]["bracket"]["answer"]["id"]
    eventually(
        lambda: (
            {each["type"]: each["status"] for each in trader.all("orders") if each["exit_of"] == bracket}
            == {"limit": "filled", "stop": "cancelled"}
        )
    )


def test_the_open_day_closes_on_the_released_balance_and_the_books_still_agree(demo, api):
    day = api["staff"].post("sandbox/close-day", settlements={})["trade_date"]
    released = DEMO["answers"]["trader statements/2025-05-21"]
    assert api["trader"].get(f"statements/{day}")["opening_balance"] == released["closing_balance"]
    assert demo.portal("check-books").stdout == "The books agree.\n"
