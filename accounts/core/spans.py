"""Rows that hold from one trade date to another, such as an account's time on a fee plan."""

from datetime import date, timedelta
from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _

NO_END = date.max


class SpanQuerySet(models.QuerySet):  # type: ignore[type-arg]
    def on(self, day: date) -> Self:
        return self.filter(first_day__lte=day, last_day__gte=day)

    def end_before(self, day: date) -> None:
        """Leave none of them in force on this day or after it."""
        self.filter(first_day__gte=day).delete()
        self.filter(last_day__gte=day).update(last_day=day - timedelta(days=1))


class Span(models.Model):
    first_day = models.DateField(_("in force from"))
    last_day = models.DateField(_("in force until"), default=NO_END)

    objects = SpanQuerySet.as_manager()

    class Meta:
        abstract = True
