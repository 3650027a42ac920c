"""A rulebook decision, which a second person approves before its figures apply to any account."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.controls import proposals
from accounts.controls.comparisons import LARGE_CHANGE, Row, Value, compare
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.controls.tally import Tally
from accounts.core.refusals import Reason
from accounts.users.models import User
from trading.markets import decisions
from trading.markets.models import BY_TABLE, Decision

LARGE_BY_TABLE = {"rates": Decimal("0.02")}

DECISION_CONFIRMED = Reason("decision_confirmed", gettext_lazy("This decision has been confirmed already."))


def draft(*, decision: Decision, by: User, tally: Tally | None = None) -> Proposal:
    """`tally` accounts for the file that its rows came from."""
    return proposals.draft(Proposal.Kind.DECISION, decision.id, by, terms={"file": tally and tally.to_json()})


def decision_of(proposal: Proposal) -> Decision:
    return Decision.objects.get(id=int(proposal.subject))


def rows(decision: Decision, tally: Tally | None = None) -> Iterator[Row]:
    """Each figure that changes, beside the one in force. The decision need not be saved."""
    model, large = BY_TABLE[decision.table], LARGE_BY_TABLE.get(decision.table, LARGE_CHANGE)
    yield Row(_("Decision"), decision.reference)
    yield Row(_("Changes"), capfirst(str(model._meta.verbose_name_plural)))
    yield Row(_("In force from"), decision.effective_from)
    yield from tally.rows() if tally else ()
    subject = [field for field in model.own_fields() if field.name in model.SUBJECT]
    for change in decisions.changes(decision):
        about = [str(shown(change.after, field)) for field in subject]
        for field in (each for each in model.own_fields() if each not in subject):
            before = shown(change.before, field) if change.before else None
            after = shown(change.after, field)
            if before == after:
                continue
            label = " · ".join([*about, capfirst(str(field.verbose_name))])
            source = _("No figure until now") if before is None else _("In force until then")
            if isinstance(after, Decimal | int) and isinstance(before, Decimal | int):
                yield compare(label, after, before, source, large=large)
            else:
                yield Row(label, after, before, source, is_large=isinstance(after, Decimal | int))


def shown(row: models.Model, field: "models.Field[Any, Any]") -> Value:
    """A field's value, as a proposal's row gives it."""
    value: Value = getattr(row, field.name)
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if value in (None, ""):
        return None
    return str(dict(field.flatchoices)[value]) if field.choices else value


def _rows(it: Proposal) -> Iterator[Row]:
    return rows(decision_of(it), Tally.from_json(it.terms["file"]) if it.terms["file"] else None)


def _confirm(it: Proposal, by: User) -> None:
    if decision_of(it).confirmed_at:
        raise DECISION_CONFIRMED()
    decisions.confirm(decision_id=int(it.subject), by=by)


PROCEDURE = Procedure(permission="markets.add_decision", carry_out=_confirm, rows=_rows)
