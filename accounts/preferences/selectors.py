import json
from typing import Any

from accounts.preferences.models import Preference

DRAWINGS = "drawings-"
"""The start of the names that hold a product's chart drawings."""


def preference(*, account_id: int, name: str) -> Any:
    """None if it was never set."""
    kept = Preference.objects.filter(account=account_id, name=name).first()
    return json.loads(kept.value) if kept else None


def for_first_load(*, account_id: int) -> dict[str, Any]:
    """All but the drawings, which are large, and are read when their chart is shown."""
    kept = Preference.objects.filter(account=account_id).exclude(name__startswith=DRAWINGS)
    return {each.name: json.loads(each.value) for each in kept}
