"""Confirming many products' margins and fees at once, as they stand or corrected.

Each figure is entered again under today's date, as two decisions: one of margins and one of fees.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row, compare
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.core import clock, wording
from accounts.core.days import book_date
from accounts.core.money import spell
from accounts.core.refusals import Reason
from accounts.users.models import User
from trading.catalogue import review
from trading.markets import decisions
from trading.markets.models import Decision
from trading.markets.selectors import rulebook

NOTHING_CHOSEN = Reason("nothing_chosen", _("Tick at least one product."))
FIGURES_CHANGED = Reason(
    "figures_changed", _("The margin or fee of {product} has changed since. Reject this, and confirm again.")
)
_FIELDS = {"margins": ("amount",), "fees": ("total", "exchange")}


def draft(*, figures: Mapping[str, Mapping[str, Any]], reference: str, by: User) -> Proposal:
    """`figures` are by product: `amount`, `total` and `exchange`. One that is left out stays as it is."""
    if not figures:
        raise NOTHING_CHOSEN()
    if unknown := figures.keys() - rulebook().products.keys():
        code = min(unknown)
        raise decisions.INVALID_FIGURE(where=code, cause=_("There is no %(code)s.") % {"code": code})
    before = {code: _in_force(code) for code in figures}
    after = {code: before[code] | dict(given) for code, given in figures.items()}
    terms = {"before": before, "after": after}
    subject = proposals.digest(reference, *after.items())
    return proposals.draft(Proposal.Kind.FIGURES, subject, by, reason=reference, terms=terms)


def decision(proposal: Proposal, table: str) -> Decision:
    """Checked, but not saved."""
    rows = {
        code: {"product": code, **{name: values[name] for name in _FIELDS[table]}}
        for code, values in sorted(proposal.terms["after"].items())
    }
    return decisions.prepare(
        table=table, reference=proposal.reason, effective_from=_today(), rows=rows, by=proposal.proposed_by
    )


def raises_margin(proposal: Proposal) -> bool:
    before = proposal.terms["before"]
    return any(each["amount"] > before[code]["amount"] for code, each in proposal.terms["after"].items())


def _today() -> date:
    return book_date(clock.now())


def _in_force(code: str) -> dict[str, Any]:
    rules, day = rulebook(), _today()
    fee, margin = rules.fee(rules.products[code], day), rules.initial_margin(rules.products[code], day)
    return {"amount": Decimal(spell(margin)), "total": fee.total, "exchange": fee.exchange}


def _checked(proposal: Proposal) -> list[Decision]:
    rulebook(fresh=True)
    for code, before in proposal.terms["before"].items():
        if _in_force(code) != before:
            raise FIGURES_CHANGED(product=code)
    return [decision(proposal, table) for table in _FIELDS]


def _confirm(proposal: Proposal, by: User) -> None:
    for each in _checked(proposal):
        each.save()
        decisions.confirm(decision_id=each.id, by=by)


def _rows(proposal: Proposal) -> Iterator[Row]:
    products, marks, was = rulebook().products, review.marks(), str(_("In force until then"))
    for code, after in sorted(proposal.terms["after"].items()):
        before, product = proposal.terms["before"][code], products[code]
        stated = {
            "margin": f"{wording.number(after['amount'])} {product.currency}",
            "fee": wording.vnd(after["total"]),
            "exchange": wording.vnd(after["exchange"]),
        }
        yield Row(code, _("Margin %(margin)s; fee %(fee)s, of which %(exchange)s to MXV") % stated)
        labels = {"amount": _("initial margin"), "total": _("fee"), "exchange": _("of which owed to MXV")}
        for name in (each for each in labels if after[each] != before[each]):
            yield compare(f"{code} · {labels[name]}", after[name], before[name], was)
        if code in marks:
            yield from review.remarks(code, review.share(after["amount"], product, marks[code]))


PROCEDURE = Procedure(permission="markets.add_decision", carry_out=_confirm, rows=_rows, check=_checked)
