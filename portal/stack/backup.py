"""Backing up and restoring the database, which is the whole record, with PostgreSQL's own tools."""

import os
import re
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

from django.db import connection

from portal.stack.children import StackError
from portal.stack.servers import postgres_bin


def back_up(file: Path) -> None:
    """Write a consistent backup while the system runs. The file appears only when it is complete."""
    if file.exists():
        raise StackError(f"{file} exists already. Choose another name.")
    draft = file.with_name(f"{file.name}.draft")
    draft.touch(0o600)
    try:
        _run("pg_dump", "--format=custom", f"--file={draft}")
        draft.rename(file)
    finally:
        draft.unlink(missing_ok=True)


def restore(file: Path) -> None:
    """Restore a backup into an empty database, in one transaction."""
    if not file.is_file():
        raise StackError(f"There is no file {file}.")
    if connection.introspection.table_names():
        raise StackError("The database is not empty. Restore into a new one, and keep this one as it is.")
    _run("pg_restore", "--single-transaction", "--no-owner", "--no-privileges", str(file.resolve()))


def _run(tool: str, *options: str) -> None:
    given = connection.settings_dict
    # In the environment, the password stays out of the list of processes.
    reach = {f"PG{name}": given[name] for name in ("HOST", "PORT", "USER", "PASSWORD")}
    reach |= {
        f"PG{name.upper()}": value for name, value in given["OPTIONS"].items() if name.startswith("ssl")
    }
    reach |= {"PGCONNECT_TIMEOUT": 10}
    env = os.environ | {name: str(value) for name, value in reach.items() if value}
    done = subprocess.run(
        [_find(tool), f"--dbname={given['NAME']}", *options], env=env, capture_output=True, text=True
    )
    if done.returncode:
        raise StackError(done.stderr.strip())


def _find(tool: str) -> Path:
    """Find the tool of the server's version.

    An older one refuses; a newer one writes what the server can't read.
    """
    wanted = connection.pg_version // 10_000  # type: ignore[attr-defined]
    places = [Path(shutil.which(tool) or tool), Path(f"/usr/lib/postgresql/{wanted}/bin/{tool}")]
    with suppress(StackError):
        places.append(postgres_bin() / tool)
    for path in places:
        with suppress(OSError):
            told = subprocess.run([path, "--version"], capture_output=True, text=True).stdout
            if re.search(rf"\) {wanted}\b", told):
                return path
    raise StackError(f"This needs {tool} of PostgreSQL {wanted} on the path.")
