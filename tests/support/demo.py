"""A real `portal demo`, and clients for it."""

import json
import os
import signal
import subprocess
import sys
import time
from http.client import HTTPConnection
from itertools import count
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from websockets.sync.client import connect

from portal.stack.home import free_port
from tests.support import migrated

TUESDAY = "2025-05-20T10:00+07:00"
PORTAL = (sys.executable, "-m", "portal")


def clean_environment():
    """Without the settings of the test run's own servers."""
    ours = ("PORTAL_", "DJANGO_", "DATABASE_URL", "REDIS_URL")
    return {name: value for name, value in os.environ.items() if not name.startswith(ours)}


def eventually(ask, seconds=40):
    """The first true answer. The limit only keeps a failure from hanging."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            if answer := ask():
                return answer
        except ConnectionError as error:
            answer = error
        assert time.monotonic() < deadline, f"Still {answer!r}"
        time.sleep(0.05)


class Reply(NamedTuple):
    status: int
    text: str

    @property
    def json(self):
        return json.loads(self.text)


class Api:
    """`get`, `post`, `patch` and `delete` expect success and return the JSON; `call` returns any reply."""

    _keys = count(1)

    def __init__(self, url, token="", **details):
        self.url, self.token = url, token
        self.__dict__.update(details)

    def call(self, method, path, body=None, **headers):
        connection = HTTPConnection(urlsplit(self.url).netloc, timeout=60)
        headers = {
            "Content-Type": "application/json",
            "Idempotency-Key": f"key-{next(self._keys)}",
            **headers,
        }
        headers |= {"Authorization": f"Bearer {self.token}", "Accept-Language": "en"} if self.token else {}
        try:
            connection.request(
                method,
                path if path.startswith("/") else f"/api/v1/{path}",
                body and json.dumps(body),
                headers,
            )
            response = connection.getresponse()
            return Reply(response.status, response.read().decode(errors="replace"))
        finally:
            connection.close()

    def _succeed(self, method, path, body=None):
        reply = self.call(method, path, body)
        assert reply.status < 300, reply
        return reply.json

    def get(self, path):
        return self._succeed("GET", path)

    def all(self, path):
        page = self.get(path)
        return page["results"] + (self.all(page["next"].removeprefix(self.url)) if page["next"] else [])

    def post(self, path, **body):
        return self._succeed("POST", path, body or None)

    def patch(self, path, **body):
        return self._succeed("PATCH", path, body)

    def delete(self, path):
        return self._succeed("DELETE", path)

    def order(self, contract, lots, **terms):
        kind = {
            "type": "limit" if "limit_price" in terms else "market",
            "side": "buy" if lots > 0 else "sell",
        }
        key = {"client_order_id": f"order-{next(self._keys)}"}
        return self.post("orders", **{**key, **kind, "contract": contract, "quantity": abs(lots), **terms})

    def reaches(self, order, status):
        return eventually(lambda: (now := self.get(f"orders/{order['id']}"))["status"] == status and now)


class Demo:
    def __init__(self, data, *, at=TUESDAY, still=True, env=None, portal=PORTAL, from_nothing=False):
        """A new demo gets a migrated database and quick password hashes, unless it starts `from_nothing`."""
        self.data, self.port, self._portal = data, free_port(), portal
        self._options = [*(["--at", at] if at else []), *(["--still"] if still else [])]
        self._env = clean_environment() | (env or {})
        self.process = None
        if not (data.exists() or from_nothing):
            migrated.copy_into(data)
            paths = [str(Path(__file__).with_name("quick_hashing")), self._env.get("PYTHONPATH")]
            self._env["PYTHONPATH"] = os.pathsep.join(filter(None, paths))

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()

    def start(self):
        announcement, output = self.data / "demo.json", self.data.with_suffix(".out")
        announcement.unlink(missing_ok=True)
        command = [*self._portal, "demo", "--data", self.data, "--port", str(self.port), *self._options]
        with output.open("w") as file:
            self.process = subprocess.Popen(
                command, stdout=file, stderr=file, env=self._env, cwd=self.data.parent
            )
        eventually(lambda: announcement.exists() or self.process.poll() is not None, 180)
        assert announcement.exists(), output.read_text()
        self.details = json.loads(announcement.read_text())
        self.url = self.details["url"]
        self.staff = Api(self.url, self.details["staff_token"])
        self.approver = Api(self.url, self.details["approver_token"])
        return self

    def approved(self, path, **body):
        """Staff propose it, and the second person approves."""
        return self.approver.post(f"office/proposals/{self.staff.post(path, **body)['id']}/approve")

    def stop(self):
        self.process.terminate()
        return self.process.wait(60)

    def pids(self):
        return {path.name: int(path.read_text()) for path in (self.data / "pids").iterdir()}

    def kill(self, role):
        """kill -9 it, and wait until the supervisor has started another."""
        pid = self.pids()[role]
        os.kill(pid, signal.SIGKILL)
        eventually(lambda: (self.data / "pids" / role).read_text() not in ("", str(pid)))

    def portal(self, *arguments):
        command = [*self._portal, *arguments, "--data", self.data]
        return subprocess.run(
            command, capture_output=True, text=True, env=self._env, cwd=self.data.parent, timeout=120
        )

    def customer(self, cash=100_000_000, kind="individual"):
        return Api(self.url, **self.staff.post("sandbox/customers", kind=kind, cash=str(cash)))

    def price(self, contract, price, **more):
        return self.staff.post("sandbox/prices", contract=contract, price=str(price), **more)

    def stream(self, **options):
        return connect(self.details["stream_url"], proxy=None, **options)
