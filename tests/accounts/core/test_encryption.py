from importlib import import_module

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from accounts.core import encryption
from accounts.onboarding.models import Document
from accounts.users import factors, logins
from accounts.users.models import SecondFactor
from tests.support.applicants import submit
from tests.support.otp import enrol

NEW_KEY = "n" * 50
MIGRATIONS = [
    "accounts.users.migrations.0003_known_clients_and_encrypted_keys",
    "accounts.onboarding.migrations.0003_encrypted_documents",
]
COLUMNS = [(SecondFactor, "secret"), (Document, "content")]


@pytest.fixture
def codes(world):
    submit()
    return enrol(world.staff, "staff-password")


def read():
    return [
        each for model, name in COLUMNS for each in model.objects.order_by("id").values_list(name, flat=True)
    ]


def stored():
    with connection.cursor() as cursor:
        return [
            value
            for model, name in COLUMNS
            for (value,) in cursor.execute(
                f"SELECT {name} FROM {model._meta.db_table} ORDER BY id"
            ).fetchall()
        ]


def migrate(direction):
    for name in MIGRATIONS:
        getattr(import_module(name), direction)(None, connection.schema_editor())


def test_rows_in_the_clear_are_encrypted_by_the_migrations_and_read_the_same(codes):
    plain = read()
    assert [each for each, kept in zip(plain, stored(), strict=True) if each in kept] == []
    migrate("decrypt")
    assert stored() == plain

    migrate("encrypt")

    assert (read(), len(plain), set(stored()) & set(plain)) == (plain, 4, set())


def test_after_a_rotation_the_old_key_is_not_needed(world, codes, settings):
    plain, old = read(), settings.ENCRYPTION_KEYS
    settings.ENCRYPTION_KEYS = [NEW_KEY, *old]
    assert read() == plain
    assert "Encrypted 4 values" in call_command("rotate_encryption_key")
    settings.ENCRYPTION_KEYS = [NEW_KEY]
    assert (read(), encryption.is_key_missing()) == (plain, False)
    assert logins.judge_code(user_id=world.staff.id, otp=codes[0]) is None


def test_without_the_key_nothing_is_lost_and_a_recovery_code_or_a_reset_still_works(world, codes, settings):
    settings.ENCRYPTION_KEYS, before = [NEW_KEY], stored()
    with pytest.raises(CommandError, match=r"no key opens: users\.SecondFactor"):
        call_command("rotate_encryption_key")
    assert (stored(), encryption.is_key_missing()) == (before, True)
    assert logins.judge_code(user_id=world.staff.id, otp=codes[0]).code == "key_missing"
    assert logins.judge_code(user_id=world.staff.id, otp=codes[1][0]) is None
    factors.reset(user=world.staff, by=None)
    assert not logins.is_enrolled(world.staff)
