"""What the rulebook's things are called on screen."""

from accounts.core import wording
from trading.markets.products import Product


def name_of(product: Product) -> str:
    return wording.either(vi=product.name_vi, en=product.name_en)
