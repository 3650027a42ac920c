"""The links that the settings describe."""

from functools import partial

from django.conf import settings

from trading.exchange.fix.order_link import FixOrderLink
from trading.exchange.fix.price_link import FixPriceLink
from trading.exchange.fix.profiles import PROFILES
from trading.exchange.fix.session import LinkConfig
from trading.exchange.link import ConnectOrders, ConnectPrices


def order_link() -> ConnectOrders:
    return partial(FixOrderLink, fix_config())


def price_link() -> ConnectPrices | None:
    """None if prices are pushed to the API."""
    return partial(FixPriceLink, fix_config()) if settings.FIX_PRICES else None


def fix_config() -> LinkConfig:
    return LinkConfig(
        host=settings.FIX_HOST,
        port=settings.FIX_PORT,
        sender=settings.FIX_SENDER,
        target=settings.FIX_TARGET,
        password=settings.FIX_PASSWORD,
        vendor=settings.FIX_VENDOR,
        profile=PROFILES[settings.FIX_PROFILE],
        tls=settings.FIX_TLS,
        ca_file=settings.FIX_CA_FILE,
    )
