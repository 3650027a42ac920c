"""The package, installed from a wheel, as a live demo of a CQG-like exchange over TLS."""

import os
import re
import subprocess

import pytest
import trustme

from tests.support.demo import Api, Demo, eventually
from tests.support.demo_office import signed_in_office
from tests.support.installs import NOTHING_BORROWED, PREPARED, installed

IMPORT_EVERY_MODULE = """
import importlib, pathlib, sys
for package in map(importlib.import_module, ("accounts", "trading", "portal")):
    folder = pathlib.Path(package.__file__).parent
    assert folder.is_relative_to(sys.prefix), folder
    for path in folder.rglob("[!_]*.py"):
        importlib.import_module(".".join(path.relative_to(folder.parent).with_suffix("").parts))
"""


@pytest.fixture(scope="module")
def installs(tmp_path_factory):
    return PREPARED or tmp_path_factory.mktemp("install")


@pytest.fixture(scope="module")
def portal(installs):
    return installed("wheel", installs) / "portal"


@pytest.fixture(scope="module")
def demo(portal, tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    authority = trustme.CA()
    authority.cert_pem.write_to_path(folder / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(folder / "exchange.pem")
    link = {
        "PORTAL_FIX_PROFILE": "cqg",
        "PORTAL_FIX_TARGET": "CQG_Gateway",
        "PORTAL_FIX_VENDOR": "Sample",
        "PORTAL_FIX_TLS": "1",
        "PORTAL_FIX_CA_FILE": str(folder / "ca.pem"),
        "PORTAL_SIMULATOR_CERT_FILE": str(folder / "exchange.pem"),
    }
    own = {"env": link | NOTHING_BORROWED, "portal": [portal], "from_nothing": True}
    with Demo(folder / "data", at=None, still=False, **own) as running:
        yield running
    assert "had stopped" not in (folder / "data.out").read_text()


def test_a_git_url_installs_the_same_files_and_asks_for_the_same_packages(installs):
    def contents(way):
        (record,) = installed(way, installs).parent.glob("lib/*/site-packages/mxv_portal-*/RECORD")
        lines = record.read_text().splitlines()
        own = re.compile(r"(accounts|trading|portal)/.*,sha256=|.*/(METADATA|entry_points.txt),")
        # A script's name and imports hold hashes, which depend on the folder in which it was built.
        return sorted(re.sub(r"(-\w{8})?\.js\b.*", ".js", line) for line in filter(own.match, lines))

    assert contents("git") == contents("wheel")
    assert "portal/static/dist/web/screen.js" in contents("git")


def test_every_module_imports_from_the_new_environment(portal, tmp_path):
    command = [portal, "manage", "shell", "-v0", "-c", IMPORT_EVERY_MODULE]
    subprocess.run(command, env=os.environ | NOTHING_BORROWED, cwd=tmp_path, check=True)


def test_it_carries_its_pages_static_files_and_translations(demo):
    browser = Api(demo.url)
    for path in ("/login", "/office/login/"):
        page = browser.call("GET", path).text
        assert "Sở mô phỏng" in page
        assert {browser.call("GET", asset).status for asset in re.findall(r'"(/static/[^"]+)"', page)} == {
            200
        }


def test_the_back_office_has_its_templates(demo):
    page = signed_in_office(demo)
    assert "999C0000001" in page("/office/customers/account/")
    for path in ("", "risk-board/", "books/", "funding/deposit/confirm/", "security/"):
        assert "Sở mô phỏng" in page(f"/office/{path}")


def test_at_any_hour_prices_move_and_one_sample_customer_is_near_a_call(demo):
    login = next(each for each in demo.details["logins"] if "near" in each["note"])
    token = Api(demo.url).post("auth/token", username=login["username"], password=login["password"])["token"]
    customer = Api(demo.url, token)
    (position,) = eventually(lambda: customer.all("positions"))
    assert 85 < float(customer.get("account")["margin_ratio"]) < 125
    assert eventually(lambda: customer.all("positions")[0]["mark"] != position["mark"])


def test_an_order_larger_than_the_best_level_fills_in_parts(demo):
    customer = demo.customer(10_000_000_000)
    corn = next(quote["contract"] for quote in customer.all("quotes") if quote["product"] == "ZCE")
    customer.reaches(customer.order(corn, 50), "filled")
    assert [fill["quantity"] for fill in customer.all("fills")] == [30, 20]


def test_the_worker_mails_a_notice(demo):
    customer = demo.customer()
    subject = f"[{customer.account}]"
    assert eventually(lambda: any(subject in mail["subject"] for mail in demo.staff.all("sandbox/outbox")))


def test_it_writes_its_schema_and_a_closed_days_statements(demo):
    customer = demo.customer()
    day = demo.staff.post("sandbox/close-day", settlements={})["trade_date"]
    files = {"schema": "openapi", f"statements/{day}.pdf": "%PDF", f"statements/{day}.xlsx": "PK"}
    for path, start in files.items():
        assert start in customer.call("GET", path).text[:20]
