"""The wheel, installed outside the checkout, as a live demo that speaks to a CQG-like exchange over TLS."""

import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
import trustme

from tests.support.demo import Api, Demo, eventually

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True
    )
    venv.create(folder / "venv", symlinks=True)
    python = folder / "venv/bin/python"
    install = [sys.executable, "-m", "pip", "--python", python, "install", "-q", "--no-deps", "--no-index"]
    subprocess.run([*install, *folder.glob("*.whl")], check=True)
    # The dependencies are borrowed. The checkout is not, as .pth files in that folder are ignored.
    (next(folder.glob("venv/lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))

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
    with Demo(
        folder / "data", at=None, still=False, env=link, portal=[folder / "venv/bin/portal"]
    ) as running:
        yield running


def test_it_carries_its_pages_static_files_and_translations(demo):
    browser = Api(demo.url)
    for path in ("/login", "/office/login/"):
        page = browser.call("GET", path).text
        assert "Sở mô phỏng" in page
        assert {browser.call("GET", asset).status for asset in re.findall(r'"(/static/[^"]+)"', page)} == {
            200
        }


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
