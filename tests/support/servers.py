"""A pytest plugin: a private PostgreSQL and Valkey for this run, up before Django reads its settings."""

import gc
import os
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import settings as hypothesis

from portal.stack import servers
from portal.stack.home import MARK, Home
from tests.support import migrated

hypothesis.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
hypothesis.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config):
    stack = ExitStack()
    early_config.add_cleanup(stack.close)
    home = Home(Path(stack.enter_context(TemporaryDirectory(prefix="portal-tests-"))))
    home.path.chmod(0o711)
    migrated.copy_into(home.path)
    home.claim()
    home.settle(still=True)
    stack.enter_context(servers.running(home, durable=False))
    os.environ.update(home.environment())
    del os.environ[MARK]


def pytest_sessionstart():
    from django.conf import settings

    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]


def pytest_collection_finish():
    """The collector would otherwise go through every imported module again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_sessionfinish():
    from portal.stack.setup import disconnect

    disconnect()
