"""A signed-in browser's requests."""

import json
import re
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode

from django.test import Client

from accounts.jobs.models import Job
from accounts.users.models import User
from benchmarks.harness.system import System, wait


class Browser:
    def __init__(self, system: System, user: User) -> None:
        client = Client()
        client.force_login(user)
        self._port, self._headers = system.demo.port, dict[str, str]()
        name, home = (
            (f"portal_{self._port}_office", "/office/") if user.is_staff else (f"portal_{self._port}", "/")
        )
        self._headers["Cookie"] = f"{name}={client.session.session_key}"
        self._headers["X-CSRFToken"] = re.findall(r'csrf\w*(?:" value=|": )"(\w+)', self.get(home))[0]

    def get(self, path: str) -> str:
        return self._ask("GET", path, "", "")

    def post(self, path: str, **fields: object) -> str:
        return self._ask("POST", path, json.dumps(fields), "application/json")

    def submit_job(self, path: str, **fields: str) -> None:
        """Send a form that the worker handles, and wait until it has."""
        self._ask("POST", path, urlencode(fields), "application/x-www-form-urlencoded", below=400)
        wait(lambda: not Job.objects.filter(status__in=Job.ACTIVE).exists())
        if (status := Job.objects.latest("id").status) != Job.Status.DONE:
            raise RuntimeError(f"{path}: {status}")

    def _ask(self, method: str, path: str, body: str, kind: str, below: int = 300) -> str:
        with closing(HTTPConnection("127.0.0.1", self._port)) as connection:
            connection.request(method, path, body, self._headers | {"Content-Type": kind})
            answer = connection.getresponse()
            text = answer.read().decode(errors="replace")  # A download is not text.
        if answer.status >= below:
            raise RuntimeError(f"{path}: {answer.status}")
        return text


def of_staff(system: System) -> Browser:
    return Browser(system, User.objects.filter(is_superuser=True)[0])
