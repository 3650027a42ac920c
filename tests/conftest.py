import pytest
from django.core.management import call_command


@pytest.fixture(scope="session")
def django_db_setup(django_db_blocker):
    """The server is this run's own (see support/servers.py), so its database needs no copy."""
    with django_db_blocker.unblock():
        call_command("migrate", verbosity=0, skip_checks=True)
