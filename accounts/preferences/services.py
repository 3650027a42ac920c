import json
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.refusals import Reason
from accounts.customers.locking import ACCOUNT_BUSY
from accounts.preferences.models import Preference

MOST, MOST_BYTES, MOST_LEVELS, NUMBERS_BELOW = 128, 32_768, 8, 10**15

TOO_MANY = Reason("too_many_preferences", _("An account keeps {limit} preferences at most."))
TOO_LARGE = Reason("preference_too_large", _("A preference holds {limit} bytes at most."))
UNFIT = Reason(
    "preference_unfit", _("A preference may be nested {levels} deep, with numbers of up to 15 digits.")
)


def set_preference(*, account_id: int, name: str, value: Any) -> None:
    """Replace the value with any other JSON. None forgets it."""
    own = Preference.objects.filter(account=account_id)
    if value is None:
        own.filter(name=name).delete()
        return
    if not _fits(value, MOST_LEVELS):
        raise UNFIT(levels=MOST_LEVELS)
    # Half of a surrogate pair is no character, and could not be sent back: it becomes a question mark.
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"), default=float).encode(
        errors="replace"
    )
    if len(text) > MOST_BYTES:
        raise TOO_LARGE(limit=MOST_BYTES)
    with transaction.atomic():
        # Not the account's lock: saving a drawing must never delay an order.
        lock_for_transaction(f"preferences:{account_id}", busy=ACCOUNT_BUSY)
        if own.exclude(name=name).count() >= MOST:
            raise TOO_MANY(limit=MOST)
        own.update_or_create(account_id=account_id, name=name, defaults={"value": text.decode()})


def _fits(value: Any, levels: int) -> bool:
    if isinstance(value, list | dict):
        inner = value.values() if isinstance(value, dict) else value
        return levels > 0 and all(_fits(each, levels - 1) for each in inner)
    return not isinstance(value, int | Decimal) or -NUMBERS_BELOW < value < NUMBERS_BELOW
