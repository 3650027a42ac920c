"""Filters that several lists share."""

from datetime import datetime, time, timedelta
from typing import Any

from django.contrib import admin
from django.db.models import DateTimeField, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import VIETNAM

_PERIODS = {"1": _("Today"), "2": _("Since yesterday"), "7": _("Past 7 days"), "30": _("Past 30 days")}


def done_filter(title_: object, field: str, *, yes: object, no: object) -> type[admin.SimpleListFilter]:
    """Splits a list by whether a field has been filled in."""

    class Done(admin.SimpleListFilter):
        title = title_  # type: ignore[assignment]
        parameter_name = "done"

        def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
            return [("no", no), ("yes", yes)]

        def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
            return queryset.filter(**{f"{field}__isnull": self.value() == "no"}) if self.value() else queryset

    return Done


def period_filter(field: str) -> type[admin.SimpleListFilter]:
    """Recent days by the business clock. Django's own date filter goes by the wall clock."""

    class Period(admin.SimpleListFilter):
        title = _("date")
        parameter_name = "days"

        def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
            return list(_PERIODS.items())

        def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
            days = self.value() or ""
            if days not in _PERIODS:
                return queryset
            first = clock.now().astimezone(VIETNAM).date() - timedelta(days=int(days) - 1)
            is_time = isinstance(queryset.model._meta.get_field(field), DateTimeField)
            start = datetime.combine(first, time(), VIETNAM) if is_time else first
            return queryset.filter(**{f"{field}__gte": start})

    return Period
