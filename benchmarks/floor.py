"""The floor for order entry: pgbench on the bare transaction, on the same server."""

import os
import re
import subprocess
import time
from functools import cache
from pathlib import Path

import psycopg

from portal.stack.servers import postgres_bin

HERE = Path(__file__).parent


def per_second(*, clients: int, seconds: int) -> float:
    options = ["-n", f"-c{clients}", f"-j{min(clients, 2)}", f"-T{seconds}", f"-f{HERE / 'floor-order.sql'}"]
    done = subprocess.run(
        [postgres_bin() / "pgbench", *options, _database()], capture_output=True, text=True, check=True
    )
    time.sleep(0.2)  # For its backends to end, or their CPU time would count as the portal's.
    return float(re.findall(r"tps = ([0-9.]+)", done.stdout)[0])


@cache
def _database() -> str:
    portal = os.environ["DATABASE_URL"]
    floor = portal.rpartition("/")[0] + "/floor"
    with psycopg.connect(portal, autocommit=True) as connection:
        connection.execute("DROP DATABASE IF EXISTS floor")
        connection.execute("CREATE DATABASE floor")
    with psycopg.connect(floor, autocommit=True) as connection:
        connection.execute((HERE / "floor-schema.sql").read_bytes())
    return floor
