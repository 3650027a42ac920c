"""What happens to a login. `accounts.controls.login_events` tells the customer and keeps the record.

It is a signal because accounts and notices are built on logins, and cannot be imported here.
"""

from enum import Enum, auto

from django.dispatch import Signal

from accounts.users.models import User


class Event(Enum):
    SIGNED_IN = auto()
    NEW_DEVICE = auto()
    FIRST_PASSWORD_CHANGED = auto()
    PASSWORD_CHANGED = auto()
    FACTOR_ON = auto()
    FACTOR_OFF = auto()
    RECOVERY_CODES_RENEWED = auto()


happened = Signal()


def tell(user: User, event: Event, **facts: str) -> None:
    """Call it in the transaction that makes the change."""
    happened.send(User, user=user, event=event, facts=facts)
