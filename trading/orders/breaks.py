from hashlib import sha256

from accounts.core import clock
from accounts.users.models import User
from trading.orders.models import Break, Order


def open_break(kind: Break.Kind, evidence: object, order: Order | None = None) -> None:
    """One break for each kind and order, or for each message where there is no order."""
    text = str(evidence).replace("\0", "\\0")
    key = str(order.id) if order else sha256(text.encode(errors="replace")).hexdigest()
    Break.objects.get_or_create(
        kind=kind, key=key, defaults={"order": order, "evidence": text, "time": clock.now()}
    )


def resolve_break(*, break_id: int, resolution: str, by: User) -> None:
    Break.objects.filter(id=break_id, resolved_by=None).update(resolved_by=by, resolution=resolution)
