"""What someone who builds an app relies on: the guide, and the schema."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.demo import Demo
from tests.support.trading import CORN

ROOT = Path(__file__).parents[2]
LOOPBACK_ONLY = {"no_proxy": "*"}


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    secrets = {f"PORTAL_{name}_SECRET": "0123456789abcdef" * 2 for name in ("BANK_WEBHOOK", "SEPAY", "CASSO")}
    with Demo(tmp_path_factory.mktemp("demo") / "data", env=secrets) as running:
        yield running


def test_the_guide_prints_what_it_says(demo):
    guide = (ROOT / "docs/developers/mobile.md").read_text()
    program, (printed,) = (
        re.findall(f"```{kind}\n(.*?)```", guide, re.DOTALL) for kind in ("python", "text")
    )
    command = [sys.executable, "-c", "\n".join(program), demo.data / "demo.json"]
    done = subprocess.run(command, capture_output=True, text=True, env=LOOPBACK_ONLY, timeout=120)
    assert done.stdout == printed, done.stderr


def test_schemathesis_finds_no_server_error_and_no_departure_from_the_schema(demo, tmp_path):
    """Every route but the sandbox's, which would move the clock. SCHEMA_EXAMPLES asks for a longer run."""
    demo.price(CORN, "450")
    customer = demo.customer(10**10)
    customer.reaches(customer.order(CORN, 2), "filled")
    customer.post("withdrawals", amount="1000")
    demo.staff.post("sandbox/close-day", settlements={CORN: "451"})
    customer.order(CORN, 1, limit_price="440")
    signing_out = "auth/token|devices/"
    for token, *routes in (
        (customer.token, "--exclude-path-regex", f"/(office|sandbox|feed)/|{signing_out}"),
        (customer.token, "--include-path-regex", signing_out),
        (demo.staff.token, "--include-path-regex", "/(office|feed)/"),  # Last: it may disable the customer.
    ):
        command = [
            Path(sys.executable).with_name("schemathesis"),
            "--config-file",
            Path(__file__).with_name("schemathesis.toml"),
        ]
        command += ["run", f"{demo.url}/api/v1/schema", "-H", f"Authorization: Bearer {token}", *routes]
        command += ["--max-examples", os.environ.get("SCHEMA_EXAMPLES", "3")]
        done = subprocess.run(command, capture_output=True, text=True, env=LOOPBACK_ONLY, cwd=tmp_path)
        assert (done.returncode, "Tested: 0" in done.stdout) == (0, False), done.stdout[-6000:]
    assert demo.portal("check-books").returncode == 0
