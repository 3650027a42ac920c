"""Adding a product, and correcting one that staff have added. A second person approves either."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.core import clock, wording
from accounts.core.days import book_date
from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.refusals import Reason
from accounts.users.models import User
from trading.catalogue import review
from trading.markets import contracts, decisions, selectors, shipped
from trading.markets.labels import name_of
from trading.markets.models import BY_TABLE, Dated, ProductSpec
from trading.markets.products import Product
from trading.orders.models import Order
from trading.positions.models import Position
from trading.risk.decision_proposals import shown

Figures = Mapping[str, Mapping[str, Any]]
"""A new product's first row in each table, by the table's name, without the product's code."""

REQUIRED_TABLES = ("margins", "fees", "limits")
CONTRACTS_SHOWN = 3

INVALID_PRODUCT = Reason("invalid_product", _("The product cannot be listed. {cause}"))
CODE_TAKEN = Reason("code_taken", _("The code {code} is already in use."))
NOT_ADDED = Reason("not_added", _("Only a product that staff have added can be corrected here."))
NO_RATE = Reason("no_rate", _("{currency} has no exchange rate yet. Give one with the product."))
TERMS_FIXED = Reason(
    "terms_fixed", _("{code} has had orders, so its size, units and price step can no longer change.")
)
MONTHS_FIXED = Reason("months_fixed", _("A correction can add month letters, but not take any away."))


def draft(*, spec: Mapping[str, Any], figures: Figures, by: User) -> Proposal:
    """`spec` has the fields of `ProductSpec`. The draft is checked, so its rows can be shown."""
    return _checked_draft({"spec": dict(spec), "figures": dict(figures), "corrects": False}, by)


def draft_correction(*, spec: Mapping[str, Any], by: User) -> Proposal:
    return _checked_draft({"spec": dict(spec), "figures": {}, "corrects": True}, by)


def added(code: str) -> ProductSpec | None:
    return ProductSpec.objects.filter(code=code).order_by("id").last()


def spec_like(product: Product) -> dict[str, Any]:
    """The fields of a `ProductSpec` that describe this product, with today's hours."""
    sessions = ", ".join(product.hours.written(_today()))
    if own := added(product.code):
        return {field.name: getattr(own, field.name) for field in own.own_fields()} | {"sessions": sessions}
    cycles = " + ".join(f"{letters} {count}" for letters, count in product.months)
    return {
        **{name: getattr(product, name) for name in ("code", "name_vi", "name_en", "group", "venue")},
        **{name: getattr(product, name) for name in ("size", "size_unit", "tick_size", "sample_price")},
        "quoted_in": product.quote_unit.partition("/")[0],
        "months": cycles.replace(contracts.MONTH_LETTERS, "all") or f"daily {product.daily_code}",
        "zone": product.hours.zone,
        "calendar": product.dates.calendar.name,
        "sessions": sessions,
        "date_rule": product.dates.name,
        "close_out_time": f"{product.expiry.time:%H:%M}",
        **{
            name: getattr(product.expiry, name)
            for name in ("settlement", "long_weekdays", "short_weekdays", "grades_vi", "grades_en")
        },
    }


def date_rules() -> dict[str, str]:
    """Each shipped rule, named after the first product that follows it."""
    followers = reversed(list(shipped.products(sandbox=True).values()))
    first = {each.dates.name: f"{each.code} · {name_of(each)}" for each in followers}
    return {name: first[name] for name in shipped.date_rules() if name in first}


def _checked_draft(terms: dict[str, Any], by: User) -> Proposal:
    proposal = proposals.draft(Proposal.Kind.PRODUCT, terms["spec"].get("code", ""), by, terms=terms)
    _check(proposal)
    return proposal


def _today() -> date:
    return book_date(clock.now())


def _spec(proposal: Proposal) -> ProductSpec:
    return ProductSpec(**proposal.terms["spec"])


def _figures(proposal: Proposal) -> dict[str, Dated]:
    """They apply from today, though the product may be listed later."""
    spec, found = _spec(proposal), {}
    for table, values in proposal.terms["figures"].items():
        subject = {"currency": spec.product().currency} if table == "rates" else {"product": spec.code}
        found[table] = BY_TABLE[table](**values, **subject, effective_from=_today(), source=spec.source)
    return found


def _check(proposal: Proposal) -> None:
    spec = _spec(proposal)
    try:
        spec.full_clean()
        spec.check_terms()
    except ValidationError as error:
        raise INVALID_PRODUCT(cause=decisions.explained(ProductSpec, error)) from error
    product, rules = spec.product(), selectors.rulebook(fresh=True)
    others = [each for each in rules.products.values() if each.code != spec.code]
    taken = {name for each in others for name in (each.code, each.daily_code, each.currency) if name}
    if clash := taken & {product.code, product.daily_code}:
        raise CODE_TAKEN(code=clash.pop())
    if proposal.terms["corrects"]:
        _check_correction(product)
    elif spec.code in rules.products:
        raise CODE_TAKEN(code=spec.code)
    elif missing := [table for table in REQUIRED_TABLES if table not in proposal.terms["figures"]]:
        raise decisions.INVALID_FIGURE(where=_title(missing[0]), cause=_("This field is required."))
    figures = _figures(proposal)
    if "rates" not in figures and not rules.has_rate(product.currency):
        raise NO_RATE(currency=product.currency)
    if "rates" in figures and rules.has_rate(product.currency):
        cause = str(_("This currency has a rate already. Leave the field empty."))
        raise decisions.INVALID_FIGURE(where=_title("rates"), cause=cause)
    for table, row in figures.items():
        try:
            row.clean_fields()
            row.clean()
        except ValidationError as error:
            cause = decisions.explained(type(row), error)
            raise decisions.INVALID_FIGURE(where=_title(table), cause=cause) from error


def _title(table: str) -> str:
    return capfirst(str(BY_TABLE[table]._meta.verbose_name))


def _check_correction(new: Product) -> None:
    """Stored prices, orders and positions must keep their meaning."""
    if (spec := added(new.code)) is None:
        raise NOT_ADDED()
    old = spec.product()
    if old.daily_code != new.daily_code or not _letters(old) <= _letters(new):
        raise MONTHS_FIXED()
    if (old.size, old.quote_unit, old.tick_size) != (new.size, new.quote_unit, new.tick_size) and any(
        model.objects.filter(contract__regex=contracts.pattern(old)).exists() for model in (Order, Position)
    ):
        raise TERMS_FIXED(code=new.code)


def _letters(product: Product) -> set[str]:
    return {letter for letters, _count in product.months for letter in letters}


def _add(proposal: Proposal, by: User) -> None:
    _check(proposal)
    spec = _spec(proposal)
    spec.save()
    for table, row in _figures(proposal).items():
        decisions.record(
            table=table, rows=[row], reference=spec.source, entered_by=proposal.proposed_by, by=by
        )
    transaction.on_commit(selectors.wait_for_other_processes)


def _rows(proposal: Proposal) -> Iterator[Row]:
    spec = _spec(proposal)
    before, product = added(spec.code) if proposal.terms["corrects"] else None, spec.product()
    for field in spec.own_fields():
        label, value = capfirst(str(field.verbose_name)), _spelt(spec, field)
        if before and (old := _spelt(before, field)) != value:
            yield Row(label, value, old, str(_("In use now")), is_large=True)
        elif value is not None:
            yield Row(label, value)
    yield Row(str(_("Value of a tick")), product.tick_value, unit=product.currency)
    figures = _figures(proposal)
    for row in figures.values():
        for field in (each for each in row.own_fields() if each.name not in row.SUBJECT):
            if (value := shown(row, field)) is not None:
                names = dict.fromkeys(map(str, (row._meta.verbose_name, field.verbose_name)))
                yield Row(capfirst(" · ".join(names)), value)
    if margin := proposal.terms["figures"].get("margins"):
        share = review.share(margin["amount"], product, product.sample_price)
        yield Row(str(_("Margin, of the contract's value")), share, unit="%")
        yield from review.remarks(spec.code, share)
    for contract in contracts.listed_on(product, max(spec.listed_from, _today()))[:CONTRACTS_SHOWN]:
        dates = {"notice": wording.day(contract.first_notice), "last": wording.day(contract.last_trading)}
        yield Row(contract.code, _("First notice %(notice)s, last trading %(last)s") % dates)


def _spelt(spec: ProductSpec, field: Any) -> Any:
    return date_rules().get(spec.date_rule) if field.name == "date_rule" else shown(spec, field)


@contextmanager
def _lock(proposal: Proposal) -> Iterator[None]:
    """One lock for all products, since two may ask for the same LME prefix."""
    lock_for_transaction("products", busy=proposals.PROPOSAL_BUSY)
    yield


PROCEDURE = Procedure(permission="markets.add_decision", carry_out=_add, rows=_rows, check=_check, lock=_lock)
