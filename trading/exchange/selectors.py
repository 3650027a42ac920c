from django.conf import settings
from django.db.models import QuerySet

from accounts.core.db.prepared import Parameter, prepared
from trading.exchange.models import ProductSymbol
from trading.exchange.symbols import Dialect, Naming, Symbols
from trading.markets.selectors import rulebook

_ANY_MONTH = "F00"
_symbols = {dialect: Symbols(dialect) for dialect in Dialect}
_newest_read: int | None = None


def dialects_in_use() -> list[Dialect]:
    """That of the orders, and CQG's if the prices come from there."""
    return sorted({Dialect(settings.FIX_PROFILE), *([Dialect.CQG] if settings.CQG_URL else [])})


def symbols(*, dialect: Dialect) -> Symbols:
    """This process's one copy, which a link may keep. It follows the database by `refresh_symbols`."""
    return _symbols[dialect]


def refresh_symbols() -> None:
    """The gateway calls it before it connects, before it sends, and every second."""
    global _newest_read
    newest = _newest_symbol.first(0)
    if newest != _newest_read:
        for dialect, kept in _symbols.items():
            kept.use(namings(dialect=dialect))
        _newest_read = newest


def namings(*, dialect: Dialect) -> list[Naming]:
    """All that the operator has entered, oldest first."""
    rows = ProductSymbol.objects.filter(dialect=dialect).order_by("id")
    return [Naming(*row) for row in rows.values_list("product", "symbol", "price_factor")]


def namings_in_force(*, dialect: Dialect) -> dict[str, Naming]:
    """Of every product, with the defaults, and read afresh."""
    current = Symbols(dialect, namings(dialect=dialect))
    return {
        code: current.naming(code if product.daily_code else code + _ANY_MONTH)
        for code, product in rulebook().products.items()
    }


@prepared
def _newest_symbol(above: Parameter) -> QuerySet[ProductSymbol, int]:
    return ProductSymbol.objects.filter(id__gt=above).order_by("-id").values_list("id", flat=True)[:1]
