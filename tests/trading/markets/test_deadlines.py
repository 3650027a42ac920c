from datetime import date

import pytest

from tests.support.world import hanoi
from trading.markets.contracts import UnknownContract
from trading.markets.schedule.deadlines import deadlines, registration_date
from trading.markets.shipped import shipped_rulebook

RULES = shipped_rulebook()


@pytest.mark.parametrize(
    ("code", "side", "strict", "mxv", "close_out"),
    [
        ("ZCEN25", "long", False, "2025-06-27T21:00", "2025-06-27T21:00"),
        ("ZCEN25", "short", False, "2025-07-10T21:00", "2025-07-10T21:00"),
        ("ZCEN25", "short", True, "2025-06-27T21:00", "2025-06-27T21:00"),
        ("XCN25", "long", False, "2025-06-26T21:00", "2025-06-26T21:00"),
        ("ZCEH26", "long", False, "2026-02-26T21:00", "2026-02-26T20:30"),  # CBOT's break, in winter
        ("ZCEZ25", "long", False, "2025-11-27T21:00", "2025-11-27T02:05"),  # Thanksgiving
        ("TRUN25", "short", False, "2025-07-09T15:00", "2025-07-09T15:00"),
        ("CLEQ25", "long", False, "2025-07-17T21:00", "2025-07-17T21:00"),
        ("CLEQ25", "long", True, "2025-07-10T21:00", "2025-07-10T21:00"),  # Before the registration date
        ("AHDD11U26", "short", True, "2026-09-09T21:00", "2026-09-09T21:00"),
    ],
)
def test_the_close_out_is_at_the_deadline_or_in_the_last_session_before(code, side, strict, mxv, close_out):
    found = deadlines(RULES.contract(code), long=side == "long", strict=strict)
    assert (found.mxv, found.close_out) == (hanoi(mxv), hanoi(close_out))


def test_registration_closes_at_the_earlier_of_its_date_and_the_deadline():
    corn, rubber, crude = (
        deadlines(RULES.contract(c), long=True, strict=False) for c in ("ZCEN25", "TRUN25", "CLEQ25")
    )
    assert registration_date(RULES.contract("ZCEN25")) == date(2025, 6, 23)
    assert (corn.registration, rubber.registration, crude.registration) == (
        hanoi("2025-06-23T23:59:59"),
        rubber.close_out,
        None,
    )


def test_every_contract_is_closed_out_while_it_is_listed_and_its_market_open():
    for product in RULES.products.values():
        for contract in RULES.listed(product, hanoi("2026-03-04T10:00"))[:8] if product.months else ():
            for long in (True, False):
                at = deadlines(contract, long=long, strict=False).close_out
                assert RULES.market(contract, None, at).phase == "open", contract.code


@pytest.mark.parametrize(
    ("day", "code"),
    [
        ("2026-06-11", "AHDD11U26"),
        ("2026-06-12", "AHDD11U26"),  # Saturday goes back,
        ("2026-05-29", "AHDD28Q26"),
        ("2026-04-02", "AHDD02N26"),
        ("2026-08-03", "AHDD03X26"),
        ("2026-01-05", "AHDD07J26"),  # Easter Sunday forward,
        ("2026-05-01", "AHDD03Q26"),  # and neither leaves the month.
        ("2026-11-30", "AHDD26G27"),
    ],
)
def test_an_lme_metal_lists_one_prompt_date_a_day(day, code):
    at = hanoi(f"{day}T12:00")
    assert [each.code for each in RULES.listed(RULES.products["LALZ"], at)] == [code]
    assert RULES.resolve("LALZ", at) == RULES.contract(code)


@pytest.mark.parametrize("code", ["AHDD31G26", "XXXD11U26", "LALZU26", "LALZ"])
def test_what_is_no_lme_contract(code):
    with pytest.raises(UnknownContract):
        RULES.contract(code)
