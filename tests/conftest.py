import pytest
from django.core.management import call_command


@pytest.fixture(scope="session")
def django_db_setup(django_db_blocker):
    """The server is this run's own (see support/servers.py), so its database needs no copy."""
    with django_db_blocker.unblock():
        call_command("migrate", verbosity=0, skip_checks=True)


def pytest_collection_modifyitems(items):
    """The files that start a demo take longest, so they go first, and no worker is left alone at the end."""
    items.sort(key=lambda item: item.path.parent.name not in ("browser", "system", "released"))
