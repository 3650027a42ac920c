"""Entering a new decision: drafted, looked over, and confirmed when a second person approves."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.refusals import Reason
from accounts.users.models import User
from trading.markets import selectors
from trading.markets.contracts import UnknownContract
from trading.markets.models import BY_TABLE, Dated, Decision, ProductSpec
from trading.markets.rulebook import Rulebook

FARTHEST = timedelta(days=3660)
IN_THE_PAST = Reason(
    "in_the_past", _("History is not rewritten: choose a date from {today:date} to {last:date}.")
)
INVALID_FIGURE = Reason("invalid_figure", _("{where}: {cause}"))
EMPTY_DECISION = Reason("empty_decision", _("The decision has no rows."))


@dataclass(frozen=True)
class Change:
    before: Dated | None
    after: Dated


def draft(
    *, table: str, reference: str, effective_from: date, rows: Mapping[str, Mapping[str, Any]], by: User
) -> Decision:
    decision = prepare(table=table, reference=reference, effective_from=effective_from, rows=rows, by=by)
    decision.save()
    return decision


def prepare(
    *, table: str, reference: str, effective_from: date, rows: Mapping[str, Mapping[str, Any]], by: User
) -> Decision:
    """Checked, but not saved. `rows` are by where each came from. A field left out keeps its value."""
    _require_ahead(effective_from)
    if not rows:
        raise EMPTY_DECISION()
    model, checked = BY_TABLE[table], {}
    for where, given in rows.items():
        row = checked_row(model, given, effective_from, where)
        subject = tuple(getattr(row, name) for name in model.SUBJECT)
        if subject in checked:
            raise INVALID_FIGURE(where=where, cause=_("An earlier row is about the same thing."))
        checked[subject] = _values(row)
    return Decision(
        reference=reference,
        table=table,
        effective_from=effective_from,
        rows=[*checked.values()],
        entered_by=by,
    )


def checked_row(model: type[Dated], given: Mapping[str, Any], day: date, where: str) -> Dated:
    try:
        return _checked(model, given, day)
    except ValidationError as error:
        raise INVALID_FIGURE(where=where, cause=explained(model, error)) from error


def confirm(*, decision_id: int, by: User) -> Decision:
    """Confirming it again does nothing more."""
    with transaction.atomic():
        decision = Decision.objects.select_for_update().get(id=decision_id)
        if decision.confirmed_at is None:
            rows = rows_of(decision)
            for day in {decision.effective_from, *(getattr(row, "day", row.effective_from) for row in rows)}:
                _require_ahead(day)
            BY_TABLE[decision.table]._default_manager.bulk_create(rows)
            decision.confirmed_by, decision.confirmed_at = by, clock.now()
            decision.save()
    selectors.forget()
    return decision


def record(*, table: str, rows: Sequence[Dated], reference: str, entered_by: User, by: User) -> Decision:
    """Put checked rows in force today, for a proposal that `by` is approving."""
    decision = Decision.objects.create(
        reference=reference,
        table=table,
        effective_from=book_date(clock.now()),
        rows=[_values(row) for row in rows],
        entered_by=entered_by,
    )
    return confirm(decision_id=decision.id, by=by)


def rows_of(decision: Decision) -> list[Dated]:
    model = BY_TABLE[decision.table]
    return [
        model(
            effective_from=decision.effective_from,
            source=decision.reference,
            # A decision drafted before an upgrade lacks the fields that came with it.
            **{
                field.name: field.to_python(row[field.name])
                for field in model.own_fields()
                if field.name in row
            },
        )
        for row in decision.rows
    ]


def changes(decision: Decision) -> list[Change]:
    return [Change(in_force(type(row), _values(row), row.effective_from), row) for row in rows_of(decision)]


def rulebook_after(decision: Decision) -> Rulebook:
    rows = (_values(row) | {"effective_from": row.effective_from} for row in rows_of(decision))
    return selectors.rulebook().with_rows({decision.table: rows})


def in_force(model: type[Dated], subject: Mapping[str, Any], day: date) -> Dated | None:
    rows = model._default_manager.filter(**{name: subject.get(name) for name in model.SUBJECT})
    ordered = rows.order_by("effective_from", "pk")
    return ordered.filter(effective_from__lte=day).last() or ordered.first()


def _checked(model: type[Dated], given: Mapping[str, Any], day: date) -> Dated:
    known = in_force(model, given, day)
    kept = (
        {name: value for name, value in _values(known).items() if name != "effective_until"} if known else {}
    )
    row = model(**{**kept, **given}, effective_from=day)
    row.clean_fields(exclude=["source"])
    _require_known(_values(row))
    row.clean()
    _require_ahead(getattr(row, "day", day))
    return row


def _require_known(values: Mapping[str, Any]) -> None:
    rules = selectors.rulebook()
    currencies = {product.currency for product in rules.products.values()}
    known: dict[str, Iterable[str]] = {
        "product": rules.products,
        "other_product": rules.products,
        "currency": currencies,
    }
    unknown = [name for name in known if name in values and values[name] not in known[name]]
    try:
        if (
            "contract" in values
            and rules.contract(values["contract"]).prompt
            and values["kind"] not in ("long", "short")
        ):
            raise ValidationError(_("Only the deadlines of an LME 3-month contract can be moved."))
    except UnknownContract:
        unknown.append("contract")
    if unknown:
        raise ValidationError({name: _("There is no %(code)s.") % {"code": values[name]} for name in unknown})


def _require_ahead(day: date) -> None:
    today = book_date(clock.now())
    if not today <= day <= today + FARTHEST:
        raise IN_THE_PAST(today=today, last=today + FARTHEST)


def _values(row: Dated) -> dict[str, Any]:
    return {field.name: getattr(row, field.name) for field in row.own_fields()}


def explained(model: type[Dated | ProductSpec], error: ValidationError) -> str:
    if not hasattr(error, "error_dict"):
        return " ".join(error.messages)
    labels = {field.name: capfirst(field.verbose_name) for field in model.own_fields()}
    return " ".join(f"{labels[name]}: {' '.join(texts)}" for name, texts in error.message_dict.items())
