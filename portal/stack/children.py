"""A process that the demo starts, watches and stops."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

STOP_SECONDS = 8
LOG_BYTES = 10_000_000


class StackError(Exception):
    """Something that the person at the terminal must put right. Its text says what."""


def launcher(command: Sequence[object], user: str = "same") -> list[str]:
    script = Path(__file__).with_name("launch.py")
    return [sys.executable, "-I", "-S", str(script), str(os.getpid()), user, *map(str, command)]


class Child:
    def __init__(
        self, name: str, command: Sequence[object], *, home: Path, env: Mapping[str, str], user: str = "same"
    ) -> None:
        self.name = name
        self.log = home / "logs" / f"{name}.log"
        self._pid_file = home / "pids" / name
        self._home, self._command, self._env = home, launcher(command, user), env
        self._process: subprocess.Popen[bytes] | None = None
        self._started_at = self._pause_seconds = 0.0

    @property
    def is_running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def start(self) -> None:
        for folder in (self.log.parent, self._pid_file.parent):
            folder.mkdir(exist_ok=True)
        if self.log.exists() and self.log.stat().st_size > LOG_BYTES:
            self.log.replace(self.log.with_suffix(".old"))
        with self.log.open("ab") as log:
            # In a session of its own, Ctrl-C reaches only the supervisor, which stops things in order.
            self._process = subprocess.Popen(
                self._command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                cwd=self._home,
                env=self._env,
                start_new_session=True,
            )
        self._started_at = time.monotonic()
        self._pid_file.write_text(str(self._process.pid))

    def revive(self) -> bool:
        """Start it again if it has died: at once, or after a growing pause if it keeps dying."""
        if self.is_running:
            return False
        self._end_group()
        lived = time.monotonic() - self._started_at
        if lived < self._pause_seconds:
            return False
        self._pause_seconds = 0 if lived > 30 else min(self._pause_seconds * 2 + 0.5, 10)
        self.start()
        return True

    def last_words(self) -> str:
        return f"{self.log} ends:\n" + "\n".join(self.log.read_text(errors="replace").splitlines()[-8:])

    def interrupt(self) -> None:
        if self._process:
            self._process.send_signal(signal.SIGINT)

    def finish(self, deadline: float) -> None:
        if self._process:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(max(0, deadline - time.monotonic()))
        self._end_group()
        self._pid_file.unlink(missing_ok=True)

    def _end_group(self) -> None:
        """Kill the child's process group: its workers may have outlived it, and still hold its port."""
        if self._process:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
            self._process = None


def stop_all(children: Iterable[Child]) -> None:
    children, deadline = list(children), time.monotonic() + STOP_SECONDS
    for child in children:
        child.interrupt()
    for child in children:
        child.finish(deadline)
