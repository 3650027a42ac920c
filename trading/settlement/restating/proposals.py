"""Proposing a restatement, and what approving it does."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import TypedDict

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row, compare
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.core import clock
from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.refusals import Reason
from accounts.users.models import User
from trading.markets import contracts, prices
from trading.markets.models import SettlementPrice
from trading.markets.selectors import rulebook
from trading.orders.valuation.price_comparison import LARGE_MOVE, MarketPrices
from trading.settlement import day_close, tasks
from trading.settlement.models import DayClose, Restatement

NOTHING_CLOSED = Reason(
    "nothing_to_restate",
    _("There is no day close of {day:date} to restate. Until a day closes, simply enter its prices."),
    because="open",
)
SAME_PRICES = Reason(
    "nothing_to_restate", _("These are already the settlement prices of {day:date}."), because="same"
)
UNDER_WAY = Reason(
    "restatement_under_way", _("{day:date} is still being restated. Try again when that has finished.")
)


class Change(TypedDict):
    old: Decimal | None
    new: Decimal


def draft(*, trade_date: date, settlements: Mapping[str, Decimal], reason: str, by: User) -> Proposal:
    terms = {"trade_date": trade_date, "prices": day_close.by_contract(settlements, trade_date)}
    return proposals.draft(Proposal.Kind.RESTATEMENT, trade_date, by, terms=terms, reason=reason)


def _changes(proposal: Proposal) -> dict[str, Change]:
    """Older LME contracts that took the day's 3-month price for their own change with it."""
    day, new = proposal.terms["trade_date"], dict(proposal.terms["prices"])
    rules, recorded = rulebook(), SettlementPrice.objects.filter(trade_date=day)
    old = dict(recorded.filter(contract__in=new).values_list("contract", "price"))
    if same := {code for code in old if old[code] == new[code]}:
        # The price on record may have come only after a statement had used another.
        old |= {
            code: price for code, price in day_close.stated_prices(day) if code in same and price != new[code]
        }
    for contract in map(rules.contract, list(old)):
        if contract.prompt and contract == contracts.three_month(contract.product, day):
            alike = recorded.filter(
                contract__regex=contracts.pattern(contract.product), price=old[contract.code]
            )
            for code in alike.exclude(contract__in=new).values_list("contract", flat=True):
                old[code], new[code] = old[contract.code], new[contract.code]
    return {
        code: {"old": old.get(code), "new": new[code]} for code in sorted(new) if new[code] != old.get(code)
    }


def _check(proposal: Proposal) -> None:
    day = proposal.terms["trade_date"]
    if not DayClose.objects.filter(trade_date=day).exists():
        raise NOTHING_CLOSED(day=day)
    if unfinished := Restatement.objects.filter(finished_at=None).first():
        raise UNDER_WAY(day=unfinished.trade_date)
    if not _changes(proposal):
        raise SAME_PRICES(day=day)


def _begin(proposal: Proposal, by: User) -> None:
    lock_for_transaction("restating", busy=proposals.PROPOSAL_BUSY)
    _check(proposal)
    day, changes = proposal.terms["trade_date"], _changes(proposal)
    Restatement.objects.create(
        trade_date=day, prices=changes, reason=proposal.reason, time=clock.now(), by=by
    )
    new = {code: change["new"] for code, change in changes.items()}
    prices.record_settlements(trade_date=day, prices=new, overwrite=True)
    transaction.on_commit(tasks.close_soon)


def _rows(proposal: Proposal) -> Iterator[Row]:
    day, changes = proposal.terms["trade_date"], _changes(proposal)
    market, replaced = MarketPrices(changes, day), str(_("The settlement price that it replaces"))
    yield Row(str(_("Trade date")), day)
    for code, change in changes.items():
        yield (row := market.row(code, code, change["new"]))
        if change["old"] is not None:
            yield compare(code, change["new"], change["old"], replaced, unit=row.unit, large=LARGE_MOVE)


PROCEDURE = Procedure(permission="settlement.change_dayclose", check=_check, carry_out=_begin, rows=_rows)
