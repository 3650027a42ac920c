"""A demo's folder: its secrets, its ports, and the settings that they make."""

import fcntl
import json
import os
import random
import secrets
import socket
from pathlib import Path
from typing import IO, Any

from portal.stack.children import StackError

DEFAULT = Path(".demo")
DEFAULT_PORT = 8000
LOOPBACK = "127.0.0.1"
MARK = "PORTAL_DEMO_DIR"
"""In the environment of every role, so that a later start can tell what this demo left running."""


def is_free(port: int) -> bool:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, port))
        except OSError:
            return False
    return True


def free_port() -> int:
    """A free port below the ephemeral range, in which an outgoing connection could take it first."""
    ports = random.SystemRandom().sample(range(10_000, 32_000), 100)
    return next(port for port in ports if is_free(port))


def write_private(path: Path, content: object) -> None:
    draft = path.with_suffix(".draft")
    with open(draft, "w", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        json.dump(content, file, indent=2)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)


class Home:
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self.state: dict[str, Any] = {}
        self._state_file = self.path / "settings.json"
        self._lock: IO[str] | None = None

    @property
    def exists(self) -> bool:
        return self._state_file.exists()

    def claim(self) -> bool:
        """Take the folder until this process ends; False if another process has it."""
        if not self.exists and self.path.is_dir() and (self.path / "postgres").exists():
            raise StackError(
                f"{self.path} holds a postgres folder that is not a demo's. Choose another --data."
            )
        self.path.mkdir(parents=True, exist_ok=True)
        self._lock = (self.path / "lock").open("w")
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self._lock.close()
            return False
        finally:
            self.state = json.loads(self._state_file.read_text()) if self.exists else {}
        return True

    def settle(self, **choices: object) -> None:
        """Keep the secrets, and each port that is still free."""
        self.state |= choices
        self.state.setdefault("port", DEFAULT_PORT)
        for name in ("secret_key", "postgres_password", "valkey_password", "fix_password", "webapi_password"):
            self.state.setdefault(name, secrets.token_hex(32))
        for name in (
            "stream_port",
            "postgres_port",
            "valkey_port",
            "fix_port",
            "control_port",
            "webapi_port",
        ):
            if name not in self.state or not is_free(self.state[name]):
                self.state[name] = free_port()
        write_private(self._state_file, self.state)

    def environment(self) -> dict[str, str]:
        s = self.state
        settings = {
            MARK: self.path,
            "DJANGO_SETTINGS_MODULE": "portal.settings",
            "DATABASE_URL": f"postgres://portal:{s['postgres_password']}@{LOOPBACK}:{s['postgres_port']}/postgres",
            "REDIS_URL": f"redis://:{s['valkey_password']}@{LOOPBACK}:{s['valkey_port']}/0",
            "PORTAL_SANDBOX": 1,
            "PORTAL_STILL": int(s.get("still", False)),
            "PORTAL_SECRET_KEY": s["secret_key"],
            "PORTAL_URL": f"http://{LOOPBACK}:{s['port']}",
            "PORTAL_STREAM_URL": f"ws://{LOOPBACK}:{s['stream_port']}/stream",
            "PORTAL_BIND": LOOPBACK,
            "PORTAL_WEB_PORT": s["port"],
            "PORTAL_STREAM_PORT": s["stream_port"],
            "PORTAL_FIX_HOST": LOOPBACK,
            "PORTAL_FIX_PORT": s["fix_port"],
            "PORTAL_FIX_PASSWORD": s["fix_password"],
            "PORTAL_SIMULATOR_CONTROL_PORT": s["control_port"],
            "PORTAL_SIMULATOR_DIR": self.path / "simulator",
        }
        if s.get("webapi"):
            settings |= {
                "PORTAL_SIMULATOR_WEBAPI_PORT": s["webapi_port"],
                "PORTAL_CQG_URL": f"ws://{LOOPBACK}:{s['webapi_port']}",
                "PORTAL_CQG_USER": "demo",
                "PORTAL_CQG_PASSWORD": s["webapi_password"],
                "PORTAL_CQG_APP_ID": "demo",
            }
        return {name: str(value) for name, value in settings.items()}
