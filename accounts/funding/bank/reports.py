"""What became of each line of a statement."""

from collections import Counter
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.funding.bank.suggestions import Suggestion
from accounts.funding.bank_files.parts import LeftOut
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
    holder: str = ""
    party: str = ""
    """The payer or payee that the bank names."""
    suggestions: list[Suggestion] = field(default_factory=list)
    is_known: bool = False
    """For a debit: an earlier statement gave it."""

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
    left_out: list[LeftOut] = field(default_factory=list)
    """Every other row under the header, and the lines of zero."""
    closing_balance: int | None = None

    @property
    def taken(self) -> int:
        """The rows that gave a credit or a debit. One with a fee or a batch gives several."""
        return len({item.line for item in (*self.lines, *self.ignored) if item.amount})

    def counts(self) -> Counter[Outcome]:
        return Counter(item.outcome for item in self.lines)

    def stored(self) -> dict[str, Any]:
        stored = asdict(self)
        for item in (*stored["lines"], *stored["ignored"]):
            item["date"] = item["date"].isoformat()
        return stored

    @classmethod
    def load(cls, stored: dict[str, Any]) -> Self:
        """Older reports lack the fields that have defaults."""
        lines, ignored = ([_item(each) for each in stored[name]] for name in ("lines", "ignored"))
        left_out = [LeftOut(**each) for each in stored.get("left_out", [])]
        return cls(lines, ignored, stored["is_checked"], left_out, stored.get("closing_balance"))


def _item(stored: dict[str, Any]) -> Item:
    suggestions = [Suggestion(**each) for each in stored.get("suggestions", [])]
    return Item(**stored | {"date": date.fromisoformat(stored["date"]), "suggestions": suggestions})
