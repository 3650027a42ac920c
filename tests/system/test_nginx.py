"""The manual's nginx configuration, run by nginx in front of a server that answers with what it was sent."""

import json
import re
import shutil
import socket
import ssl
import subprocess
import time
from contextlib import ExitStack, closing
from http.client import HTTPSConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count
from pathlib import Path
from threading import Thread

import pytest
import trustme
from django.urls import resolve

from portal.stack.home import free_port

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
MANUAL = Path(__file__).parents[2] / "docs/operators/deploying.md"
SIGNING_IN = ["/login", "/office/login/", "/api/v1/auth/token", "/reset", "/apply"]
UPGRADE = {"Upgrade": "websocket", "Connection": "Upgrade"}

pytestmark = pytest.mark.skipif(not NGINX, reason="nginx is not installed.")


class Echo(BaseHTTPRequestHandler):
    def do_GET(self):
        is_upgrade = (self.headers["Upgrade"], self.headers["Connection"]) == ("websocket", "upgrade")
        self.send_response(101 if is_upgrade else 200)
        self.send_header("X-Seen", json.dumps(dict(self.headers)))
        self.end_headers()
        if is_upgrade:
            self.rfile.read()

    do_POST = do_GET

    def log_message(self, *_):
        pass


def configuration(folder, port, upstream):
    """Only addresses and files differ, and the limits refill slowly, so that no test needs speed."""
    sample = re.search("```nginx\n(.*?)```", MANUAL.read_text(), re.DOTALL)[1]
    for old, new in {
        "listen 443": f"listen 127.0.0.1:{port}",
        "127.0.0.1:8000;": f"127.0.0.1:{upstream};",
        "127.0.0.1:8001;": f"127.0.0.1:{upstream};",
        "/etc/ssl/portal.crt": f"{folder}/portal.pem",
        "/etc/ssl/portal.key": f"{folder}/portal.pem",
        "rate=100r/s": "rate=1r/m",
        "rate=30r/m": "rate=1r/m",
    }.items():
        assert old in sample
        sample = sample.replace(old, new)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    files = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    process = f"daemon off; master_process off; pid {folder}/pid; events {{ worker_connections 1000; }}"
    return f"{process} http {{ access_log off; {files}\n{sample}}}"


@pytest.fixture(scope="module")
def visitor(tmp_path_factory):
    """Makes a visitor with an address of their own: a function that opens a connection."""
    folder, port, authority, serial = tmp_path_factory.mktemp("nginx"), free_port(), trustme.CA(), count(2)
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(folder / "portal.pem")
    authority.configure_trust(context := ssl.create_default_context())

    def visitor():
        own = (f"127.0.0.{next(serial)}", 0)
        return lambda: closing(
            HTTPSConnection("127.0.0.1", port, timeout=30, source_address=own, context=context)
        )

    with ThreadingHTTPServer(("127.0.0.1", 0), Echo) as upstream, ExitStack() as stack:
        Thread(target=upstream.serve_forever, args=(0.01,), daemon=True).start()
        stack.callback(upstream.shutdown)
        (folder / "nginx.conf").write_text(configuration(folder, port, upstream.server_port))
        nginx = stack.enter_context(
            subprocess.Popen([NGINX, "-e", folder / "log", "-c", folder / "nginx.conf"])
        )
        stack.callback(nginx.terminate)
        while not is_listening(port):
            assert nginx.poll() is None, (folder / "log").read_text()
            time.sleep(0.02)
        yield visitor


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def ask(connection, method, path, headers=None):
    connection.request(method, path, headers=headers or {})
    response = connection.getresponse()
    response.read()
    return response


@pytest.mark.parametrize("path", SIGNING_IN)
def test_one_address_cannot_keep_trying_passwords_but_can_still_trade(visitor, path):
    assert resolve(path)
    with visitor()() as guesser, visitor()() as neighbour:
        assert [ask(guesser, "POST", f"{path}?n={n}").status for n in range(23)] == [200] * 21 + [429] * 2
        assert [ask(guesser, *each).status for each in [("GET", path), ("POST", "/api/v1/orders")]] == [
            200
        ] * 2
        assert ask(neighbour, "POST", path).status == 200


def test_a_flood_of_any_request_is_limited(visitor):
    with visitor()() as connection:
        assert [ask(connection, "GET", "/api/v1/quotes").status for _ in range(202)] == [200] * 201 + [429]


def test_streams_are_upgraded_and_one_address_holds_only_so_many(visitor):
    connect = visitor()
    with ExitStack() as stack:
        found = [ask(stack.enter_context(connect()), "GET", "/stream", UPGRADE).status for _ in range(201)]
    assert found == [101] * 200 + [429]


def test_a_visitor_cannot_choose_the_address_or_scheme_that_the_portal_sees(visitor):
    claimed = {"Host": "portal.example.com", "X-Forwarded-For": "192.0.2.1", "X-Forwarded-Proto": "http"}
    with visitor()() as connection:
        seen = json.loads(ask(connection, "GET", "/login", claimed).headers["X-Seen"])
        assert [seen[name] for name in claimed] == [
            "portal.example.com",
            connection.source_address[0],
            "https",
        ]
