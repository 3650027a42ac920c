"""Resolving symbols and reading prices, from the price link or from a running gateway."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from django.conf import settings

from trading.exchange import selectors
from trading.exchange.fix.profiles import PRICES_SUFFIX
from trading.exchange.link import ConnectPrices, Events, Remedy
from trading.exchange.link_check.progress import Progress, drain, figure
from trading.exchange.on_demand import faults
from trading.exchange.on_demand.link import OnDemandLink, PriceFault
from trading.exchange.symbols import Dialect
from trading.markets import prices
from trading.markets.contracts import Contract
from trading.markets.quote import Quote
from trading.orders.entry import price_demand

SUSPECT_RATIO = 5
"""A price this many times the portal's last, or this many times smaller, is taken to be in other units."""

Quotes = dict[str, Quote]
"""By `Contract.symbol`."""


def from_link(progress: Progress, connect: ConnectPrices, contracts: Sequence[Contract]) -> Quotes:
    """Returns the quotes that passed. None is stored or shown to customers."""
    events, symbols = Events(), [contract.symbol for contract in contracts]
    link, quotes, causes = connect(events), Quotes(), dict[str | None, str]()
    if isinstance(link, OnDemandLink) and not link.can_spare_a_logon:
        progress.fail("Prices: the day's remaining logons are kept for the gateway. Try in ten minutes.")
        return {}

    def listen() -> set[str | None]:
        link.subscribe(symbols)
        for event in drain(events):
            if isinstance(event, Quote) and event.mark is not None:
                quotes[event.contract] = event
                causes.pop(event.contract, None)
            elif isinstance(event, PriceFault):
                causes[event.contract] = event.cause.detail
        return {*quotes, *causes}

    link.start()
    try:
        progress.wait(lambda: None in listen() or link.is_up)
        if is_up := link.is_up:
            progress.ok(f"Prices: logged on to {_source()}.")
            progress.wait(lambda: listen() >= set(symbols) or None in causes)
    finally:
        link.stop()
    if None in causes or not is_up:
        advice = (
            "PORTAL_CQG_URL" if settings.CQG_URL else "that this session exists, or set PORTAL_FIX_PRICES=0"
        )
        silence = f"no logon to {_source()} {progress.in_time}. Check {advice}."
        progress.fail(f"Prices: {causes.get(None, silence)}")
        return {}
    return _judge(progress, contracts, quotes, causes)


def from_gateway(progress: Progress, contracts: Sequence[Contract]) -> None:
    def causes() -> dict[str | None, str]:
        return {fault.contract: fault.cause.detail for fault in faults.current()}

    symbols = {contract.symbol for contract in contracts}
    price_demand.note(price_demand.SHOWN, [contract.code for contract in contracts])
    progress.wait(lambda: None in (known := {*stored(contracts), *causes()}) or known >= symbols)
    if None in (found := causes()):
        progress.fail(f"Prices: {found[None]}")
        return
    for contract in contracts:
        if (quote := prices.latest([contract.code]).get(contract.code)) and quote.held:
            found[contract.symbol] = "Its price is held. Staff decide on it under Held prices."
    _judge(progress, contracts, stored(contracts), found)


def stored(contracts: Sequence[Contract]) -> Quotes:
    """Those that the portal has, and that are fresh."""
    known = prices.latest(contract.code for contract in contracts)
    return {each.symbol: known[each.code] for each in contracts if prices.is_fresh(known.get(each.code))}


def _judge(
    progress: Progress, contracts: Sequence[Contract], quotes: Quotes, causes: Mapping[str | None, str]
) -> Quotes:
    names = selectors.symbols(dialect=Dialect.CQG if settings.CQG_URL else Dialect(settings.FIX_PROFILE))
    known, passed = prices.latest(contract.code for contract in contracts), Quotes()
    for contract in contracts:
        quote, product = quotes.get(contract.symbol), contract.product
        name = f"{contract.symbol} as {names.symbol(contract.symbol)}"
        if contract.symbol in causes:
            progress.fail(f"{name}: {causes[contract.symbol]}")
        elif quote is None or quote.mark is None:
            progress.fail(
                f"{name}: no price {progress.in_time}. Check {Remedy.SYMBOL}, "
                "and that the counterparty quotes this contract now."
            )
        elif doubt := _doubt(contract, quote, known.get(contract.code)):
            progress.fail(f"{name}: {doubt}. Check {Remedy.PRICE_FACTOR}.")
        else:
            passed[contract.symbol] = quote
            worth = f"{quote.mark * product.point_value:,.0f} {product.currency}"
            progress.ok(f"{name}: {figure(quote.mark)}, so a lot is worth {worth}.")
    return passed


def _doubt(contract: Contract, quote: Quote, known: Quote | None) -> str:
    tick = contract.product.tick_size
    for price in (quote.last, quote.bid, quote.ask):
        if price is not None and price % tick:
            return f"{figure(price)} is not a multiple of the tick, {figure(tick)}"
    new, old = abs(quote.mark or Decimal(0)), abs((known and known.mark) or Decimal(0))
    if old and max(new, old) >= SUSPECT_RATIO * min(new, old):
        return f"{figure(new)} is far from the portal's last price, {figure(old)}"
    return ""


def _source() -> str:
    if settings.CQG_URL:
        return f"CQG's WebAPI at {settings.CQG_URL} as {settings.CQG_USER}"
    return f"FIX market data as {settings.FIX_SENDER}{PRICES_SUFFIX}"
