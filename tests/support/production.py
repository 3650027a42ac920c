"""A production installation on loopback, with its own PostgreSQL, Valkey and SMTP server."""

import os
import re
import secrets
import subprocess
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime, timedelta
from email import message_from_bytes, policy
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from aiosmtpd.controller import Controller

from portal.stack import servers
from portal.stack.children import Child, stop_all
from portal.stack.home import Home, free_port
from tests.support import migrated, otp
from tests.support.demo import PORTAL, TUESDAY, Api, clean_environment
from tests.support.installs import NOTHING_BORROWED, PREPARED, installed


class Inbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


@contextmanager
def production(folder):
    """Of the wheel that CI has installed, or else of the checkout. Its business clock starts on `TUESDAY`."""
    with ExitStack() as stack:
        folder.chmod(0o711)
        migrated.copy_into(folder)
        home = Home(folder)
        home.claim()
        home.settle(port=free_port())
        stack.enter_context(servers.running(home, durable=False))
        smtp = Controller(Inbox(), hostname="127.0.0.1", port=free_port())
        smtp.start()
        stack.callback(smtp.stop)
        installation = Production(home, smtp)
        stack.callback(lambda: stop_all(installation.roles.values()))
        yield installation


class Production:
    def __init__(self, home, smtp):
        self._folder, self.inbox, self.roles = home.path, smtp.handler, {}
        self._portal = [installed("wheel", PREPARED) / "portal"] if PREPARED else PORTAL
        self._shift = int((datetime.fromisoformat(TUESDAY) - datetime.now(UTC)).total_seconds())
        kept = ("DATABASE_URL", "REDIS_URL", "PORTAL_URL", "PORTAL_WEB_PORT")
        kept += ("PORTAL_STREAM_URL", "PORTAL_STREAM_PORT")
        self.env = clean_environment() | (NOTHING_BORROWED if PREPARED else {})
        self.env |= {name: home.environment()[name] for name in kept}
        paths = [str(Path(__file__).with_name("business_clock")), self.env.get("PYTHONPATH")]
        self.env |= {
            "PYTHONPATH": os.pathsep.join(filter(None, paths)),
            "TEST_CLOCK_SHIFT": str(self._shift),
            "PORTAL_SECRET_KEY": secrets.token_hex(32),
            "PORTAL_ENCRYPTION_KEYS": secrets.token_hex(32),
            "PORTAL_MEMBER_CODE": "123",
            "PORTAL_MEMBER_NAME": "Example Futures",
            "PORTAL_MEMBER_BANK_NAME": "Example Bank",
            "PORTAL_MEMBER_BANK_ACCOUNT": "1",
            "PORTAL_EMAIL_FROM": "portal@example.invalid",
            "EMAIL_URL": f"smtp://127.0.0.1:{smtp.port}",
        }
        self.url = self.env["PORTAL_URL"]

    def now(self):
        return datetime.now(UTC) + timedelta(seconds=self._shift)

    def portal(self, *arguments, **env):
        command, env = [*self._portal, *arguments], self.env | env
        return subprocess.run(command, env=env, cwd=self._folder, capture_output=True, text=True, timeout=120)

    def start(self, *roles):
        for role in roles:
            self.roles[role] = Child(role, [*self._portal, "run", role], home=self._folder, env=self.env)
            self.roles[role].start()

    def kill(self, role):
        self.roles[role].finish(deadline=0)

    def log(self, role):
        return self.roles[role].log.read_text()

    def enrolled_staff(self, username, password):
        """They set up their second factor in the back office, and then sign in to the API with it.

        The `submit` of what is returned posts a form in their back office.
        """
        opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())

        def submit(path, **form):
            with opener.open(self.url + path, timeout=60) as page:
                form["csrfmiddlewaretoken"] = re.search(
                    'middlewaretoken" value="(.+?)"', page.read().decode()
                )[1]
            with opener.open(self.url + path, urlencode(form).encode(), timeout=60) as page:
                return page.read().decode()

        submit("/office/login/", username=username, password=password, next="/office/")
        secret = re.search('id="key">(.+?)<', submit("/office/security/enrol/", password=password))[1]
        submit("/office/security/confirm/", otp=otp.code(secret))
        staff = self.signed_in(username, password, otp=otp.code(secret, 1))
        staff.submit = submit
        return staff

    def signed_in(self, username, password, **more):
        token = Api(self.url).post("auth/token", username=username, password=password, **more)["token"]
        return Api(self.url, token)
