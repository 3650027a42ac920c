"""Changing what a counterparty calls a product, and its price factor. It needs a second person.

An order at the exchange must be changed and reported in the terms in which it was sent, so nothing is
changed while the product has one.
"""

import re
from collections.abc import Iterator
from decimal import Decimal

from django.db import connection
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row, compare
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.core import clock
from accounts.core.db.advisory_locks import refusing_on_lock_timeout
from accounts.core.money import spell
from accounts.core.refusals import Reason
from accounts.users.models import User
from trading.exchange import selectors
from trading.exchange.models import ProductSymbol
from trading.exchange.symbols import PRICE_FACTORS, Dialect, Naming
from trading.markets.contracts import pattern
from trading.markets.selectors import rulebook
from trading.orders.models import UNSETTLED, Order
from trading.positions.models import Position

BAD_SYMBOL = Reason(
    "bad_symbol",
    _("Give a known product, a symbol of up to 32 letters, digits and . _ - / @, and a power of ten."),
)
SYMBOL_TAKEN = Reason("symbol_taken", _("{symbol} is the symbol of {product}."))
SYMBOL_IN_USE = Reason(
    "symbol_in_use", _("{product} has {orders} orders at the exchange. They must end before this can change.")
)


def draft_symbol(
    *, dialect: Dialect, product: str, symbol: str, price_factor: Decimal, reason: str, by: User
) -> Proposal:
    terms = {"dialect": str(dialect), "product": product, "symbol": symbol, "price_factor": price_factor}
    return proposals.draft(
        Proposal.Kind.PRODUCT_SYMBOL, f"{dialect} {product}"[:64], by, reason=reason, terms=terms
    )


def _proposed(proposal: Proposal) -> tuple[Dialect, Naming]:
    terms = proposal.terms
    return Dialect(terms["dialect"]), Naming(terms["product"], terms["symbol"], terms["price_factor"])


def _check(proposal: Proposal) -> None:
    (dialect, new), products = _proposed(proposal), rulebook().products
    is_well_formed = re.fullmatch(r"[A-Za-z0-9._/@-]{1,32}", new.symbol) and new.price_factor in PRICE_FACTORS
    if new.product not in products or not is_well_formed:
        raise BAD_SYMBOL()
    for other in selectors.namings_in_force(dialect=dialect).values():
        if other.symbol == new.symbol and other.product != new.product:
            raise SYMBOL_TAKEN(symbol=new.symbol, product=other.product)
    if orders := Order.objects.filter(UNSETTLED, contract__regex=pattern(products[new.product])).count():
        raise SYMBOL_IN_USE(product=new.product, orders=orders)


def _enter(proposal: Proposal, by: User) -> None:
    # No order can be placed between the check and the commit.
    with refusing_on_lock_timeout(proposals.PROPOSAL_BUSY), connection.cursor() as cursor:
        cursor.execute(f"LOCK TABLE {Order._meta.db_table} IN SHARE ROW EXCLUSIVE MODE")
    _check(proposal)
    ProductSymbol.objects.create(**proposal.terms, by=by, time=clock.now())


def _rows(proposal: Proposal) -> Iterator[Row]:
    (dialect, new), now = _proposed(proposal), gettext("In force now")
    if not (old := selectors.namings_in_force(dialect=dialect).get(new.product)):
        return
    product = rulebook().products[new.product]
    yield Row(gettext("product"), f"{new.product} ({dict(ProductSymbol.DIALECTS)[dialect]})")
    yield Row(gettext("symbol"), new.symbol, old.symbol, now)
    yield compare(gettext("price factor"), new.price_factor, Decimal(spell(old.price_factor)), now)
    price = product.sample_price
    example = f"{spell(price)} {product.quote_unit} → {spell(price * new.price_factor)}"
    yield Row(gettext("a price of ours, as it will be sent"), example)
    held = Position.objects.filter(contract__regex=pattern(product)).count()
    yield Row(
        gettext("open positions, which are closed and marked by it from now on"), held, is_large=held > 0
    )


PRODUCT_SYMBOL = Procedure(
    permission="exchange.add_productsymbol", check=_check, carry_out=_enter, rows=_rows
)
