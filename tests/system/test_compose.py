"""Each service's command and environment from docker-compose.yml, with only the addresses changed."""

import re
import subprocess
import sys
from pathlib import Path

import yaml

from portal.stack import servers
from portal.stack.children import Child, stop_all
from portal.stack.home import Home, free_port
from portal.stack.roles import ROLES
from tests.support import migrated
from tests.support.demo import Api, clean_environment, eventually

SERVICES = yaml.safe_load((Path(__file__).parents[2] / "docker-compose.yml").read_text())["services"]


def test_every_role_is_a_service_and_only_loopback_is_published():
    assert all(SERVICES[role]["command"] == ["portal", "run", role] for role in ROLES)
    assert {port.split(":")[0] for each in SERVICES.values() for port in each.get("ports", [])} == {
        "127.0.0.1"
    }


def test_the_services_make_a_sandbox_that_trades(tmp_path):
    migrated.copy_into(tmp_path)
    home = Home(tmp_path)
    home.claim()
    home.settle(port=free_port())
    addresses = ("URL", "PORT", "BIND", "HOST")
    here = {name: value for name, value in home.environment().items() if name.endswith(addresses)}

    def environment(service):
        given = {
            name: re.sub(r"\$\{.*?}", "s3cret" * 10, value)
            for name, value in SERVICES[service]["environment"].items()
        }
        return clean_environment() | given | here

    def command(service):
        return [sys.executable, "-m", *SERVICES[service]["command"]]

    roles = [Child(role, command(role), home=tmp_path, env=environment(role)) for role in ROLES]
    with servers.running(home, durable=False):
        subprocess.run(command("setup"), env=environment("setup"), cwd=tmp_path, check=True)
        try:
            for role in roles:
                role.start()
            eventually(lambda: Api(here["PORTAL_URL"]).call("GET", "/healthz").status == 200, 120)
            populate = [sys.executable, "-m", "portal", "populate"]
            printed = subprocess.check_output(populate, env=environment("web"), cwd=tmp_path, text=True)
            staff = Api(here["PORTAL_URL"], printed.split()[-1])
            assert eventually(lambda: staff.get("office/accounts/999C0000002")["margin_ratio"])
        finally:
            stop_all(roles)
