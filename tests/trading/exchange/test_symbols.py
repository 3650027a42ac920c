from decimal import Decimal

import pytest

from accounts.core import clock
from trading.exchange import selectors
from trading.exchange.models import ProductSymbol
from trading.exchange.symbols import PRICE_FACTORS, Dialect, Naming, Symbols


@pytest.mark.parametrize(
    ("contract", "symbol"),
    [("ZCEZ25", "F.US.ZCEZ25"), ("SI5COH26", "F.US.SI5COH26"), ("LDKZ", "X.US.LDKZ")],
)
def test_cqgs_symbols_by_default(contract, symbol):
    cqg, plain = Symbols(Dialect.CQG), Symbols()
    assert (cqg.symbol(contract), cqg.contract(symbol), plain.symbol(contract)) == (
        symbol,
        contract,
        contract,
    )


def test_the_last_entry_is_written_and_earlier_ones_are_still_read():
    symbols = Symbols(Dialect.CQG, [Naming("SI5CO", "F.US.OLD"), Naming("SI5CO", "F.US.NSI")])
    assert symbols.symbol("SI5COH26") == "F.US.NSIH26"
    assert {symbols.contract(each) for each in ("F.US.OLDH26", "F.US.NSIH26")} == {"SI5COH26"}


@pytest.mark.parametrize("factor", PRICE_FACTORS)
def test_a_price_converts_exactly(factor):
    symbols, price = Symbols(namings=[Naming("ZCE", "ZC", factor)]), Decimal("-450.125")
    assert symbols.their_price("ZCEZ25", price) == price * factor
    assert symbols.our_price("ZCEZ25", price * factor) == price == symbols.their_price("ZSEX25", price)


def test_a_links_copy_follows_the_database(world):
    cqg, plain = (selectors.symbols(dialect=each) for each in (Dialect.CQG, Dialect.PLAIN))
    ProductSymbol.objects.create(
        dialect="cqg", product="ZCE", symbol="F.US.ZC", price_factor="0.01", by=world.staff, time=clock.now()
    )
    selectors.refresh_symbols()
    assert (cqg.symbol("ZCEZ25"), cqg.our_price("ZCEZ25", Decimal("4.5025"))) == ("F.US.ZCZ25", 450.25)
    assert plain.symbol("ZCEZ25") == "ZCEZ25"
