"""The release's routes, fields, commands, settings and tasks are still offered."""

import subprocess
import sys

from tests.released import interface
from tests.released.compatibility import command_breaks, schema_breaks, takes
from tests.released.release import INTERFACE, SCHEMA
from tests.support.demo import clean_environment

ACCEPTED_SCHEMA_CHANGES = [
    # Its serializer extends a fill's, so each trade keeps every field, and gains three.
    "StatementShape.trades.items: no longer FillShape",
]
"""Each needs a comment that says why no program written against the release is broken by it."""

RELEASED_PRODUCTION_SETTINGS = {
    "DATABASE_URL": "postgres://127.0.0.1/none",
    "EMAIL_URL": "smtp://127.0.0.1",
    "PORTAL_EMAIL_FROM": "portal@example.invalid",
    "PORTAL_FIX_HOST": "127.0.0.1",
    "PORTAL_MEMBER_BANK_ACCOUNT": "0000000001",
    "PORTAL_MEMBER_BANK_NAME": "Sample Bank",
    "PORTAL_MEMBER_CODE": "999",
    "PORTAL_MEMBER_NAME": "Sample Futures",
    "PORTAL_SECRET_KEY": "invented-" * 6,
    "PORTAL_STREAM_URL": "wss://portal.example.invalid/stream",
    "PORTAL_URL": "https://portal.example.invalid",
    "REDIS_URL": "redis://127.0.0.1",
}


def test_the_api_still_takes_and_gives_all_that_the_released_schema_says(db):
    assert schema_breaks(SCHEMA, interface.schema()) == ACCEPTED_SCHEMA_CHANGES


def test_every_url_is_still_served():
    assert set(INTERFACE["urls"]) - set(interface.urls()) == set()


def test_every_command_still_takes_its_flags_and_needs_no_new_one():
    assert command_breaks(INTERFACE["commands"], interface.commands()) == []


def test_every_setting_is_still_read():
    assert set(INTERFACE["settings"]) - set(interface.settings()) == set()


def test_production_needs_no_new_setting(tmp_path):
    env = clean_environment() | RELEASED_PRODUCTION_SETTINGS
    subprocess.run([sys.executable, "-c", "import portal.settings"], env=env, cwd=tmp_path, check=True)


def test_a_task_queued_by_the_release_is_still_known_and_takes_its_arguments():
    known = interface.tasks()
    assert [
        name for name, old in INTERFACE["tasks"].items() if not (name in known and takes(known[name], old))
    ] == []


def test_no_released_migration_was_edited():
    assert INTERFACE["migrations"].items() - interface.migrations().items() == set()
