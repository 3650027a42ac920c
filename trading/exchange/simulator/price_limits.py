"""The simulated exchange's price limits: each market's phase and band, and what a trade does to them."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from trading.exchange.simulator.state import Market
from trading.markets.limits import breakers
from trading.markets.limits.bands import Band
from trading.markets.limits.phases import Phase
from trading.markets.rulebook import HALTED, Rulebook


class Status(NamedTuple):
    phase: Phase
    band: Band | None


def status(market: Market, rules: Rulebook, now: datetime) -> Status:
    contract = rules.resolve(market.contract, now)
    session, stage = contract.product.hours.session(now), breakers.stage_at(market.stages, now)
    band = rules.band(contract, session.trade_date, market.settlement, stage.level)
    if now < session.opens or contract.is_cut_off(now):
        return Status(Phase.CLOSED, band)
    return Status(Phase.HALTED if rules.mode(contract.product, now) == HALTED else stage.phase, band)


def see(price: Decimal, market: Market, months: Iterable[Market], rules: Rulebook, now: datetime) -> bool:
    """Take note of a trade. True if it has set off new stages for all the product's `months`."""
    product = rules.resolve(market.contract, now).product
    today = rules.trade_date(product, now)
    limit, (phase, band) = rules.limit(product, today), status(market, rules, now)
    touched = band is not None and band.is_touched(price)
    if limit.kind == "dynamic":
        market.window, touched = breakers.watch(market.window, breakers.Print(now, price), limit.size)
    if not touched or phase is not Phase.OPEN:
        return False
    before, stages = (
        market.stages,
        breakers.touch(limit.kind, market.stages, now, rules.sessions(product, today)),
    )
    for month in months:
        month.stages = stages
    return stages != before
