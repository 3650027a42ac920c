"""The links that the settings describe."""

from dataclasses import replace
from functools import partial

from django.conf import settings

from accounts.core import clock
from trading.exchange import selectors
from trading.exchange.cqg.config import Config
from trading.exchange.cqg.listing import Listing
from trading.exchange.cqg.price_link import CqgPriceLink
from trading.exchange.fix.order_link import FixOrderLink
from trading.exchange.fix.price_link import FixPriceLink
from trading.exchange.fix.profiles import PROFILES
from trading.exchange.fix.session import LinkConfig
from trading.exchange.link import ConnectOrders, ConnectPrices
from trading.exchange.stored_numbers import StoredNumbers
from trading.exchange.symbols import Dialect
from trading.markets.selectors import rulebook


def order_link() -> ConnectOrders:
    store = StoredNumbers(session_name()) if settings.FIX_SEQUENCE == "keep" else None
    return partial(FixOrderLink, fix_config(), store=store)


def session_name() -> str:
    return f"FIX.{settings.FIX_VERSION} {settings.FIX_SENDER} {settings.FIX_TARGET}"


def price_link() -> ConnectPrices | None:
    """None if prices are pushed to the API."""
    if settings.CQG_URL:
        return partial(CqgPriceLink, cqg_config(), cqg_listing)
    return partial(FixPriceLink, fix_config()) if settings.FIX_PRICES else None


def fix_config() -> LinkConfig:
    symbols = selectors.symbols(dialect=Dialect(settings.FIX_PROFILE))
    return LinkConfig(
        host=settings.FIX_HOST,
        port=settings.FIX_PORT,
        sender=settings.FIX_SENDER,
        target=settings.FIX_TARGET,
        password=settings.FIX_PASSWORD,
        vendor=settings.FIX_VENDOR,
        profile=replace(PROFILES[settings.FIX_PROFILE], version=settings.FIX_VERSION, symbols=symbols),
        tls=settings.FIX_TLS,
        ca_file=settings.FIX_CA_FILE,
    )


def cqg_config() -> Config:
    return Config(
        url=settings.CQG_URL,
        user=settings.CQG_USER,
        password=settings.CQG_PASSWORD,
        app_id=settings.CQG_APP_ID,
        ca_file=settings.CQG_CA_FILE,
        repeat_seconds=min(Config.repeat_seconds, settings.PRICE_STALE_SECONDS / 3),
    )


def cqg_listing(contract: str) -> Listing:
    names = selectors.symbols(dialect=Dialect.CQG)
    found = rulebook().resolve(contract, clock.now())
    return Listing(found, names.symbol(found.symbol), names.naming(found.symbol).price_factor)
