"""What became of each line of a statement."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Any, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.funding.models import BankLine

Finding = BankLine.Finding


class Outcome(models.TextChoices):
    MATCHED = "matched", _("Matched")
    UNMATCHED = "unmatched", _("Left for staff")
    DUPLICATE = "duplicate", _("Skipped")


def outcome_of(finding: str) -> Outcome:
    if finding in (Finding.BY_HAND, Finding.BY_WEBHOOK, Finding.BY_STATEMENT):
        return Outcome.DUPLICATE
    return Outcome.MATCHED if finding == Finding.MATCHED else Outcome.UNMATCHED


@dataclass(frozen=True)
class Item:
    line: int
    date: date
    amount: int
    memo: str
    account: str | None = None
    finding: str = ""

    @property
    def outcome(self) -> Outcome:
        return outcome_of(self.finding)


@dataclass(frozen=True)
class Report:
    lines: list[Item]
    """The credits, in file order."""
    ignored: list[Item]
    """Debits, reversals and lines of zero. Their amounts are signed."""
    is_checked: bool

    def counts(self) -> Counter[Outcome]:
        return Counter(item.outcome for item in self.lines)

    def stored(self) -> dict[str, Any]:
        def plain(items: list[Item]) -> list[dict[str, Any]]:
            return [vars(item) | {"date": item.date.isoformat()} for item in items]

        return {"lines": plain(self.lines), "ignored": plain(self.ignored), "is_checked": self.is_checked}

    @classmethod
    def load(cls, stored: dict[str, Any]) -> Self:
        def items(name: str) -> list[Item]:
            return [Item(**item | {"date": date.fromisoformat(item["date"])}) for item in stored[name]]

        return cls(items("lines"), items("ignored"), stored["is_checked"])
