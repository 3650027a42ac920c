"""What both people see of a proposal: each figure beside the market's, or the one that it replaces."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.utils import translation

Value = Decimal | int | date | str | None

LARGE_CHANGE = Decimal("0.1")


@dataclass(frozen=True)
class Row:
    """A fact has only a label and `proposed`. Labels and texts are in the reader's language."""

    label: str
    proposed: Value
    current: Value = None
    source: str = ""
    """What `current` is, such as "Last price"; or why there is none."""
    unit: str = ""
    is_large: bool = False
    """Marks the row: both people must say that they have checked it."""
    is_remark: bool = False
    """`proposed` is a sentence, such as why a line of a file was left out."""

    @property
    def change(self) -> Decimal | None:
        """In percent of `current`, to two places."""
        if (
            isinstance(self.proposed, Decimal | int)
            and isinstance(self.current, Decimal | int)
            and self.current
        ):
            return round(Decimal(self.proposed - self.current) * 100 / abs(Decimal(self.current)), 2)
        return None


def compare(
    label: str,
    proposed: Decimal | int,
    current: Decimal | int | None,
    source: str = "",
    *,
    unit: str = "",
    large: Decimal = LARGE_CHANGE,
) -> Row:
    """A row that is marked if the figure moves by more than the share `large` of `current`."""
    is_large = current is not None and abs(Decimal(proposed) - current) > abs(Decimal(current)) * large
    return Row(label, proposed, current, source, unit, is_large)


def in_every_language(rows: Callable[[], Iterable[Row]]) -> dict[str, list[dict[str, Any]]]:
    kept = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            kept[language] = [{name: _plain(value) for name, value in vars(row).items()} for row in rows()]
    return kept


def in_readers_language(kept: dict[str, list[dict[str, Any]]]) -> list[Row]:
    language = (translation.get_language() or "")[:2]
    return [Row(**row) for row in kept.get(language, kept.get(settings.LANGUAGE_CODE, []))]


def _plain(value: object) -> object:
    """A lazy translation becomes its text."""
    return value if value is None or isinstance(value, Decimal | int | date) else str(value)
