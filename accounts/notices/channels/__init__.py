"""The ways in which a notice reaches a customer.

To add one, add a row to `Channel`, and a module here that has the row's name and is a `Sender`. It then has
its own deliveries, queues and circuit breakers. It needs no migration.
"""

from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, Protocol, cast

from django.db import models
from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from accounts.notices.models import Delivery, Notice


class Channel(models.TextChoices):
    EMAIL = "email", _("E-mail")
    WEBHOOK = "webhook", _("Message provider")
    SMS = "sms", _("Text message")
    PUSH = "push", _("Web push")

    @property
    def sender(self) -> "Sender":
        return cast(Sender, import_module(f"{__name__}.{self.value}"))

    def queue(self, *, urgent: bool) -> str:
        return f"{self.value}.urgent" if urgent else self.value


class Recipient(NamedTuple):
    """A notice and where its customer is reached. A notice that also goes to an old address has two."""

    notice: "Notice"
    email: str
    phone: str


class Sender(Protocol):
    def addresses(self, recipients: Sequence[Recipient]) -> Iterable[tuple["Notice", str]]:
        """Each pair becomes a delivery. This runs under the accounts' locks: make one query at most."""

    def send(self, delivery: "Delivery") -> None:
        """Send it within a time limit (see `accounts.core.outside`), or raise:

        - `OSError` if the server fails. One that keeps failing is skipped for a while.
        - `ValueError` if it declines this message. Like the above, that is tried again later.
        - `Undeliverable` if the address is wrong, or it is too late. That is not tried again.
        """


class Undeliverable(Exception):
    pass


def choices() -> list[tuple[str, object]]:
    return list(Channel.choices)
