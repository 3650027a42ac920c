"""Installs the project as a user would: by pip, with today's dependencies, into a new environment.

From a git URL it installs the project alone, for a test to compare with what the wheel installed.

`python -m tests.support.installs FOLDER` installs in both ways ahead of the tests, with any Python, and
`PORTAL_TEST_INSTALLS=FOLDER` then has the tests use them. So this imports only the standard library.
"""

import fcntl
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[2]
WAYS = ("wheel", "git")
PREPARED = os.environ.get("PORTAL_TEST_INSTALLS")
NOTHING_BORROWED = {"PYTHONPATH": "", "PATH": os.defpath}
"""For the environment of an installed `portal`."""


def installed(way, folder):
    """The environment's `bin` folder. It installs only once, and waits for a process that is installing."""
    venv, done = Path(folder, way), Path(folder, f"{way}.done")
    with Path(folder, f"{way}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not done.exists():
            _install(way, venv)
            done.touch()
    return venv / "bin"


def _install(way, venv):
    _run(sys.executable, "-m", "venv", "--clear", venv)
    pip = [venv / "bin/python", "-m", "pip", "--quiet"]
    with TemporaryDirectory() as folder:
        source = _commit_working_tree(Path(folder, "source"))
        if way == "wheel":
            _run(*pip, "wheel", "--no-deps", "--wheel-dir", folder, source)
            (wheel,) = Path(folder).glob("*.whl")
            _run(*pip, "install", f"{wheel}[demo]")
        else:
            url = f"git+file://localhost{source}"  # An older pip needs the host.
            _run(*pip, "install", "--no-deps", "--no-compile", f"mxv-portal[demo] @ {url}")


def _commit_working_tree(repository):
    """A new repository of the checkout's files as they are now, without those that git ignores."""
    for name in _run("git", "-C", ROOT, "ls-files", "-z", "-co", "--exclude-standard").split("\0"):
        if (ROOT / name).is_file():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, repository / name)
    git = ["git", "-C", repository, "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    _run(*git, "init")
    _run(*git, "add", ".")
    _run(*git, "commit", "--no-gpg-sign", "--no-verify", "--message=The working tree")
    return repository


def _run(*command):
    env = os.environ | {"PYTHONPATH": ""}
    done = subprocess.run(command, capture_output=True, text=True, env=env, cwd="/", timeout=1200)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


if __name__ == "__main__":
    for each in WAYS:
        installed(each, Path(sys.argv[1]).resolve())
