import csv
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from tests.support.world import hanoi
from trading.markets import selectors
from trading.markets.contracts import UnknownContract
from trading.markets.models import InitialMargin
from trading.markets.services import load_shipped_figures
from trading.markets.shipped import products, shipped_rulebook

RULES = shipped_rulebook()
PUBLISHED = Path(__file__).parents[4] / "shared/data/published-dates.csv"


@pytest.mark.skipif(
    not PUBLISHED.exists(), reason="The published dates are not ours to ship, and are not here."
)
def test_the_rules_give_every_published_date():
    with PUBLISHED.open(encoding="utf-8") as file:
        dates = [
            (row["contract"], name, row[name])
            for row in csv.DictReader(file)
            for name in ("first_notice", "last_trading")
            if row[name]
        ]
    assert len(dates) > 900
    assert [
        (code, name, day) for code, name, day in dates if str(getattr(RULES.contract(code), name)) != day
    ] == []


@pytest.mark.parametrize(
    ("codes", "value"),
    [
        ("ZCE ZSE ZWA CPE", "12.5"),
        ("ZLE", "6"),
        ("ZME CCE LRC CLE", "10"),
        ("SBE", "11.2"),
        ("KCE", "18.75"),
        ("SIE", "25"),
        ("PLE", "5"),
    ],
)
def test_tick_values_are_the_published_ones(codes, value):
    assert {RULES.products[code].tick_value for code in codes.split()} == {Decimal(value)}


def test_every_product_has_its_figures_and_a_sample_price_on_its_tick():
    day = date(2026, 3, 2)
    for product in RULES.products.values():
        assert product.on_tick(product.sample_price), product.code
        assert product.quote_unit.endswith(f"/{product.size_unit}")
        assert RULES.initial_margin(product, day) * RULES.rate(product.currency, day).conversion > 0
        assert RULES.fee(product, day).total > 0


@pytest.mark.parametrize(
    "code", ["", "ZCE", "ZCEF26", "zceh26", "ZCEH2026", "H26", "XYZH26", "ZCEH26\n", "ZCEH２６"]
)
def test_what_is_no_contract(code):
    with pytest.raises(UnknownContract):
        RULES.contract(code)


def test_codes_are_read_from_the_right():
    assert [RULES.contract(code).product.code for code in ("SI5COZ25", "MZMH26")] == ["SI5CO", "MZM"]


def test_a_contract_is_delisted_after_its_last_day_and_another_takes_its_place():
    before, after = (
        [c.code for c in RULES.listed(RULES.products["TRU"], hanoi(f"2025-05-26T{h}"))]
        for h in ("13:00", "14:30")
    )
    assert (before[0], after) == ("TRUK25", [*before[1:], "TRUX25"])


def test_energy_and_rice_are_off_in_production():
    off = {
        product.group
        for product in products(sandbox=False).values()
        if not product.is_traded(date(2026, 3, 2)) and product.code != "ZRE"
    }
    assert off == {"energy"}
    assert RULES.listed(products(sandbox=False)["ZRE"], hanoi("2025-05-20T08:00")) == []


@pytest.mark.parametrize(
    ("code", "moment", "is_open", "trade_date"),
    [
        ("ZCE", "2025-05-19T07:00", True, "2025-05-19"),
        ("ZCE", "2025-05-20T19:45", False, "2025-05-20"),
        ("ZCE", "2025-05-24T01:00", True, "2025-05-23"),
        ("ZCE", "2025-05-26T10:00", False, "2025-05-27"),  # Memorial Day
        ("ZCE", "2025-12-16T07:30", False, "2025-12-16"),  # An hour later in winter
        ("KCE", "2025-03-17T15:15", True, "2025-03-17"),  # New York has changed its clocks,
        ("LRC", "2025-03-17T15:15", False, "2025-03-17"),  # and London has not.
        ("TRU", "2025-05-23T15:00", True, "2025-05-26"),
        ("FEF", "2025-05-24T03:00", True, "2025-05-26"),
        ("MPO", "2025-05-22T21:00", True, "2025-05-23"),
        ("MPO", "2025-05-23T21:00", False, "2025-05-26"),
        ("SIE", "2025-05-21T04:30", False, "2025-05-21"),
    ],
)
def test_sessions_and_trade_dates(code, moment, is_open, trade_date):
    product, at = RULES.products[code], hanoi(moment)
    assert (RULES.is_open(product, at), str(RULES.trade_date(product, at))) == (is_open, trade_date)


@pytest.mark.parametrize(
    ("code", "day", "settlement", "band"),
    [
        ("ZSEX26", "2023-01-10", "1200", ("1140", "1260")),
        ("ZSEX26", "2026-01-26", "1200", ("1115", "1285")),
        ("ZSEX26", "2026-01-27", "1200", ("1130", "1270")),
        ("ZCEN25", "2025-06-26", "450", ("420", "480")),
        ("ZCEN25", "2025-06-27", "450", None),
        ("MPOU25", "2025-08-29", "3999", ("3600", "4398")),
        ("MPOU25", "2025-09-02", "3999", None),
        ("CLEU25", "2025-05-20", "-37.63", ("-41.39", "-33.87")),
        ("SIEZ26", "2026-01-26", "70", ("63", "77")),
        ("SIEZ26", "2026-01-27", "70", None),
        ("ZFTM26", "2026-05-29", "185", None),
        ("KCEZ26", "2026-01-27", "300", None),
    ],
)
def test_the_band_is_by_the_edition_in_force(code, day, settlement, band):
    found = RULES.band(RULES.contract(code), date.fromisoformat(day), Decimal(settlement))
    assert found == (band and tuple(map(Decimal, band)))


def test_a_working_day_skips_vietnams_holidays():
    assert RULES.next_working_day(date(2025, 8, 29)) == date(2025, 9, 3)


def test_a_members_figure_applies_from_its_date_and_outlives_an_upgrade(world):
    for day, amount in (("2025-05-20", 1200), ("2025-06-01", 1300)):
        InitialMargin.objects.create(product="ZCE", effective_from=day, amount=amount, source="Test")
    load_shipped_figures()
    selectors.forget()
    rules = selectors.rulebook()
    days = (date(2020, 1, 1), date(2025, 5, 31), date(2025, 6, 1))
    assert [rules.initial_margin(rules.products["ZCE"], day) for day in days] == [1200, 1200, 1300]
