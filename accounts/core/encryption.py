"""Model fields that are stored encrypted, under keys that can be rotated.

The first of `settings.ENCRYPTION_KEYS` encrypts, and any of them decrypts.
"""

from base64 import urlsafe_b64encode
from collections.abc import Iterator
from functools import cache
from typing import Any

from cryptography.fernet import Fernet, InvalidToken, MultiFernet
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF
from django.apps import apps
from django.conf import settings
from django.db import models, transaction
from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason, Refusal, Unavailable

KEY_MISSING = Reason(
    "key_missing",
    _("This is encrypted under a key that the portal no longer has. Please tell us."),
    Unavailable,
)


def encrypt(plain: bytes) -> bytes:
    return _cipher(*settings.ENCRYPTION_KEYS).encrypt(plain)


def decrypt(stored: bytes) -> bytes:
    try:
        return _cipher(*settings.ENCRYPTION_KEYS).decrypt(stored)
    except InvalidToken:
        raise KEY_MISSING() from None


class EncryptedTextField(models.TextField):
    def get_db_prep_save(self, value: Any, connection: Any) -> Any:
        return encrypt(value.encode()).decode() if isinstance(value, str) else value

    def from_db_value(self, value: str | None, *_context: Any) -> str | None:
        return None if value is None else decrypt(value.encode()).decode()


class EncryptedBinaryField(models.BinaryField):
    def get_db_prep_save(self, value: Any, connection: Any) -> Any:
        return encrypt(bytes(value)) if isinstance(value, bytes | bytearray | memoryview) else value

    def from_db_value(self, value: bytes | None, *_context: Any) -> bytes | None:
        return None if value is None else decrypt(bytes(value))


def rotate() -> tuple[int, list[str]]:
    """Encrypt every value again under the first key. Returns how many, and the rows that no key opens.

    Each row has a transaction of its own, so it can run beside the roles, and be stopped and run again.
    """
    done, unreadable = 0, []
    for rows, field in _columns():
        for row_id in list(rows.values_list("pk", flat=True)):
            row = rows.filter(pk=row_id)
            try:
                with transaction.atomic():
                    for value in row.select_for_update().values_list(field, flat=True):
                        done += row.update(**{field: value})
            except Refusal:
                unreadable.append(f"{rows.model._meta.label} {row_id}")
    return done, unreadable


def is_key_missing() -> bool:
    """Whether the oldest or the newest value of any encrypted column cannot be read."""
    try:
        for rows, field in _columns():
            rows.values_list(field).first()
            rows.values_list(field).last()
    except Refusal:
        return True
    return False


def _columns() -> Iterator[tuple[models.QuerySet[Any], str]]:
    for model in apps.get_models():
        for field in model._meta.fields:
            if isinstance(field, EncryptedTextField | EncryptedBinaryField):
                yield model._default_manager.order_by("pk"), field.name


@cache
def _cipher(*keys: str) -> MultiFernet:
    derived = (HKDF(SHA256(), 32, salt=None, info=b"mxv-portal stored data").derive(k.encode()) for k in keys)
    return MultiFernet([Fernet(urlsafe_b64encode(each)) for each in derived])
