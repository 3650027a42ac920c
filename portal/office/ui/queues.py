"""A queue is a table on the dashboard, of the rows that wait for staff."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Model, QuerySet
from django.http import HttpRequest

from accounts.controls import brokers
from portal.office.ui import cells
from portal.office.ui.tables import Column, Table, permitted
from trading.risk.selectors import overviews

SHOWN = 8


def with_figures(calls: list[Any]) -> list[Any]:
    found = overviews([call.account_id for call in calls])
    for call in calls:
        call.figures = found[call.account_id].valuation.figures
    return calls


@dataclass(frozen=True)
class Queue:
    title: object
    waiting: QuerySet[Any]
    filters: dict[str, str]
    """The query string that shows the same rows in the model's list."""
    columns: Sequence[Column]
    tone: str
    prepare: Callable[[list[Any]], list[Any]] = list
    position: int = field(kw_only=True)
    """Queues are shown in rising order of this."""
    narrow: Callable[[QuerySet[Any], Any], QuerySet[Any]] = field(default=brokers.visible, kw_only=True)
    """Gives the rows that concern this member of staff."""

    @property
    def model(self) -> type[Model]:
        model: type[Model] = self.waiting.model
        return model

    def table(self, request: HttpRequest) -> Table:
        waiting = self.narrow(self.waiting.all(), request.user)
        count = waiting.count()
        oldest = self.prepare(list(waiting.order_by("id")[:SHOWN])) if count else []
        url = cells.list_of(self.model, **self.filters)
        return Table(self.title, permitted(self.columns, request), oldest, url, count)
