"""An empty database with every migration applied, made once and then copied, since migrating is slow.

It is kept in `.pytest_cache` until a migration changes. `portal demo` or `migrate` still loads the
shipped figures and the roles into each copy.
"""

import fcntl
import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from portal.stack import servers, setup
from portal.stack.home import Home, write_private

ROOT = Path(__file__).parents[2]
CACHE = ROOT / ".pytest_cache" / "migrated"


def copy_into(folder):
    """Make `folder` a demo's, with that database. Its other secrets and its ports will be its own."""
    CACHE.mkdir(parents=True, exist_ok=True)
    folder.mkdir(parents=True, exist_ok=True)
    with (CACHE / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        kept = CACHE / _version()
        if not kept.exists():
            _make(kept)
        _copy(kept / "postgres", folder)
        password = json.loads((kept / "settings.json").read_text())["postgres_password"]
    write_private(folder / "settings.json", {"postgres_password": password})


def _version():
    digest = hashlib.sha256(str(servers.postgres_bin()).encode())
    for path in sorted([ROOT / "requirements.txt", *ROOT.glob("[apt]*/*/migrations/*.py")]):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()[:16]


def _make(kept):
    for outdated in CACHE.glob("*/"):
        shutil.rmtree(outdated)
    with TemporaryDirectory(prefix="portal-tests-") as folder:
        home = Home(Path(folder))
        home.path.chmod(0o711)
        home.settle(still=True)
        with servers.running(home, durable=False):
            env = os.environ | home.environment()
            subprocess.run([sys.executable, "-m", __name__], env=env, cwd=ROOT, check=True)
        _copy(home.path, CACHE / "draft")
    (CACHE / "draft").rename(kept)


def _copy(source, target):
    """With its owner, who under root may be `nobody`."""
    subprocess.run(["cp", "-a", source, target], check=True)


def _migrate():
    """Without the signal that follows `migrate`, whose effects can change with no new migration."""
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    setup.start_django()
    executor = MigrationExecutor(connection)
    executor.migrate(executor.loader.graph.leaf_nodes())
    setup.disconnect()


if __name__ == "__main__":
    _migrate()
