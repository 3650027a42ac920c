"""Filters that several lists share."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.utils import get_fields_from_path
from django.contrib.admin.views.main import PAGE_VAR
from django.db.models import DateField, DateTimeField, Model, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import VIETNAM
from portal.office.ui.forms import DayField

FROM, TO = "from", "to"

_USUAL_DATES = ("trade_date", "effective_from", "time")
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


class DatesForm(forms.Form):
    """The first and last day of a period. Either may be left open."""

    def __init__(self, data: Mapping[str, Any]) -> None:
        super().__init__(data, auto_id=False)
        for name, label in ((FROM, _("From")), (TO, _("To"))):
            self.fields[name] = DayField(label=label, required=False, validators=[_is_plausible])

    def dates(self) -> list[forms.BoundField]:
        return [self[FROM], self[TO]]

    def clean(self) -> dict[str, Any]:
        first, last = self.cleaned_data.get(FROM), self.cleaned_data.get(TO)
        if first and last and first > last:
            raise forms.ValidationError(_("The period ends before it begins."))
        return self.cleaned_data


def _is_plausible(day: date) -> None:
    if not 1900 <= day.year <= 2200:
        raise forms.ValidationError(_("Check the year of the date."))


class Period(admin.SimpleListFilter):
    """Any dates, or recent days by the business clock. Django's own date filter goes by the wall clock.

    The dates are typed above the list, and the recent days are chosen among its other filters.
    """

    parameter_name = "days"
    field: str

    def __init__(
        self, request: HttpRequest, params: dict[str, list[str]], model: Any, model_admin: Any
    ) -> None:
        self._field = get_fields_from_path(model, self.field)[-1]
        self.title = self._field.verbose_name
        super().__init__(request, params, model, model_admin)
        self.form = DatesForm({name: params.pop(name)[-1] for name in (FROM, TO) if name in params})
        asked = ((name, value) for name, values in request.GET.lists() for value in values)
        self.kept = [each for each in asked if each[0] not in (*self.expected_parameters(), PAGE_VAR)]
        """The list's search and other filters, which the form of dates sends again."""

    def expected_parameters(self) -> list[str | None]:
        return [self.parameter_name, FROM, TO]

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return list(_PERIODS.items())

    def choices(self, changelist: Any) -> Iterator[Any]:
        for days, text in {"": _("All"), **_PERIODS}.items():
            yield {
                "selected": (self.value() or "") == days and not self.form.has_changed(),
                "query_string": changelist.get_query_string({self.parameter_name: days or None}, [FROM, TO]),
                "display": text,
            }

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if not self.form.is_valid():
            return queryset.none()
        first, last = self.form.cleaned_data[FROM], self.form.cleaned_data[TO]
        if (days := self.value() or "") in _PERIODS:
            first = clock.now().astimezone(VIETNAM).date() - timedelta(days=int(days) - 1)
        is_time = isinstance(self._field, DateTimeField)
        for lookup, day in (("gte", first), ("lt", last and last + timedelta(days=1))):
            if day:
                bound = datetime.combine(day, time(), VIETNAM) if is_time else day
                queryset = queryset.filter(**{f"{self.field}__{lookup}": bound})
        return queryset


@cache
def period_filter(field: str) -> type[Period]:
    return type(Period.__name__, (Period,), {"field": field})


def with_period(filters: Sequence[Any], model: type[Model]) -> list[Any]:
    """A list's filters. If none is of dates, one is added: on its time, or else on its first date."""
    if any(isinstance(each, type) and issubclass(each, Period) for each in filters):
        return list(filters)
    dated = [each for each in model._meta.fields if isinstance(each, DateField)]
    dated.sort(key=lambda each: (each.null, each.name not in _USUAL_DATES))
    return [*filters, *(period_filter(each.name) for each in dated[:1])]
