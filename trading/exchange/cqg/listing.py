"""Checking that CQG's contract is the rulebook's, before any of its prices is trusted."""

from decimal import Decimal
from typing import NamedTuple

from accounts.core.refusals import Refusal
from trading.exchange.cqg.schema import Message
from trading.exchange.cqg.values import exact, printable
from trading.exchange.on_demand import causes
from trading.markets.contracts import Contract


class Listing(NamedTuple):
    contract: Contract
    symbol: str
    """CQG's."""
    price_factor: Decimal
    """CQG's price is ours times this."""

    def price(self, scaled: int, scale: Decimal) -> Decimal:
        return scaled * scale / self.price_factor


def mismatch(listing: Listing, metadata: Message) -> Refusal | None:
    product, symbol, factor = listing.contract.product, listing.symbol, listing.price_factor
    if not (_has_symbol(metadata, symbol) and _has_month(metadata, listing.contract)):
        theirs = f"{metadata.symbol} ({metadata.month})" if metadata.month else metadata.symbol
        return causes.OTHER_CONTRACT(symbol=symbol, theirs=printable(theirs))
    if metadata.currency != product.currency:
        return causes.OTHER_CURRENCY(
            symbol=symbol, theirs=printable(metadata.currency), ours=product.currency
        )
    try:
        exact(metadata.scale)
        tick, tick_value = exact(metadata.tick_size), exact(metadata.tick_value)
    except ValueError as error:
        return causes.GARBLED(error=error)
    if tick_value != product.tick_value:
        return causes.OTHER_TICK_VALUE(symbol=symbol, theirs=tick_value, ours=product.tick_value)
    if tick != product.tick_size * factor:
        needed = tick / product.tick_size
        return causes.OTHER_TICK(
            symbol=symbol, theirs=tick, ours=product.tick_size, needed=needed, factor=factor
        )
    return None


def delay(listing: Listing, metadata: Message) -> Refusal | None:
    """Such a contract's settlement prices can be trusted, but it has no live price."""
    if metadata.HasField("end_of_day_delay"):
        return causes.END_OF_DAY(symbol=listing.symbol)
    if metadata.delay_ms:
        return causes.DELAYED(symbol=listing.symbol, seconds=metadata.delay_ms // 1000)
    return None


def _has_symbol(metadata: Message, symbol: str) -> bool:
    """A request is a pattern, which CQG may complete with a prefix, or with the active month."""
    return any(f".{theirs}".endswith(f".{symbol}") for theirs in (metadata.symbol, metadata.cqg_symbol))


def _has_month(metadata: Message, contract: Contract) -> bool:
    """An LME 3-month price has no month of its own."""
    spellings = ("", contract.code[-3:], f"{contract.year}{contract.month:02d}")
    return bool(contract.prompt) or metadata.month in spellings
