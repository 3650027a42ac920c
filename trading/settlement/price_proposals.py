"""Settlement prices that staff type or import, which a second person approves."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row, compare
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.controls.tally import Tally
from accounts.core import wording
from accounts.users.models import User
from trading.markets.models import SettlementPrice
from trading.orders.valuation.price_comparison import LARGE_MOVE, MarketPrices
from trading.settlement import day_close, tasks
from trading.settlement.files import price_lists


def read_file(*, trade_date: date, data: bytes, decimal_mark: str = "") -> tuple[dict[str, Decimal], Tally]:
    in_use = day_close.prices_in_use(trade_date)
    return price_lists.read(data, trade_date, decimal_mark=decimal_mark, in_use=in_use)


def draft(
    *, trade_date: date, settlements: Mapping[str, Decimal], by: User, tally: Tally | None = None
) -> Proposal:
    """`tally` accounts for the file that the prices came from."""
    if not settlements:
        raise price_lists.NOTHING_FOR_THE_DAY(day=trade_date)
    prices = day_close.by_contract(settlements, trade_date)
    terms = {"trade_date": trade_date, "settlements": prices, "file": tally and tally.to_json()}
    subject = proposals.digest(trade_date, *sorted(prices))
    return proposals.draft(Proposal.Kind.SETTLEMENT_PRICES, subject, by, terms=terms)


def _enter(it: Proposal, by: User) -> None:
    day_close.enter_settlements(trade_date=it.terms["trade_date"], settlements=it.terms["settlements"])
    transaction.on_commit(tasks.close_soon)


def _rows(it: Proposal) -> Iterator[Row]:
    day, prices = it.terms["trade_date"], it.terms["settlements"]
    market = MarketPrices(prices, day)
    recorded = dict(SettlementPrice.objects.filter(trade_date=day).values_list("contract", "price"))
    yield Row(_("Trade date"), day)
    if it.terms["file"]:
        yield from Tally.from_json(it.terms["file"]).rows()
    for code, price in sorted(prices.items()):
        row = market.row(code, code, price)
        if (band := market.band(code)) and not band.holds(price):
            ends = {"low": wording.number(band.low), "high": wording.number(band.high)}
            outside = _("outside the band of %(low)s to %(high)s") % ends
            row = replace(row, source=f"{row.source}; {outside}", is_large=True)
        yield row
        if recorded.get(code, price) != price:
            replaced = _("The settlement price that it replaces")
            yield compare(code, price, recorded[code], replaced, unit=row.unit, large=LARGE_MOVE)


PROCEDURE = Procedure(permission="settlement.change_dayclose", carry_out=_enter, rows=_rows)
