"""The screen's own code for reading and spelling numbers and for finding products, run in Node."""

import csv
import random
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Decimal

import pytest

from tests.support.node import ROOT, functions_of

SOURCE = """
export * from "./numbers/decimal";
export * from "./numbers/reading";
export * from "./numbers/spelling";
import { closest, withMonth } from "./board/search";

export function dated(search, contracts) {
  const [name, isThen] = withMonth(search);
  return [name, ...contracts.filter(isThen)].join(" ");
}

export const find = (products, search) =>
  closest(products, search, (each) => each.names, (each) => [each.code, each.venue]).map((each) => each.code);
"""


@pytest.fixture(scope="module")
def js():
    with functions_of(SOURCE) as call:
        yield call


def understood(reading):
    return reading.get("value") or reading.get("values") or reading["kind"]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("50.000.000", "50000000"),
        ("50,000,000", "50000000"),
        ("50 000 000", "50000000"),
        (" 50000000 ", "50000000"),
        ("50.000", "50000"),
        ("50,000", "50000"),
        ("50.000.000\u00a0₫", "50000000"),
        ("500.000đ", "500000"),
        ("５０", "50"),
        ("9.007.199.254.740.993", "9007199254740993"),
        ("", "unreadable"),
        ("50.000.00", "unreadable"),
        ("50.00", "unreadable"),
        ("5000.000", "unreadable"),
        ("50.000,000", "unreadable"),
        ("1,5", "unreadable"),
        ("0", "unreadable"),
        ("-5", "unreadable"),
        ("1e9", "unreadable"),
        ("50tr", "unreadable"),
        ("9" * 25, "unreadable"),
    ],
)
def test_an_amount_is_whole_and_may_be_grouped_either_way(js, typed, expected):
    assert (js("readWhole", typed) or "unreadable") == expected


@pytest.mark.parametrize(
    ("language", "typed", "expected"),
    [
        ("vi", "50tr", "50000000"),
        ("vi", "500k", "500000"),
        ("vi", "50 Triệu đồng", "50000000"),
        ("vi", "200 ngàn", "200000"),
        ("vi", "1,5 tỷ", "1500000000"),
        ("vi", "1.5tr", "1500000"),
        ("vi", "2tr5", "2500000"),
        ("vi", "1 tỉ 250", "1250000000"),
        ("vi", "1 tỷ 500 triệu", "1500000000"),
        ("vi", "1 tỷ 50 triệu 200k", "1050200000"),
        ("vi", "2tr500k", "2500000"),
        ("vi", "2tr050", "2050000"),
        ("vi", "2 triệu rưỡi", "2500000"),
        ("vi", "1.500k", "1500000"),
        ("en", "1.500k", "1500"),
        ("en", "50m", "50000000"),
        ("vi", "50.000.000\u00a0₫", "50000000"),
        ("vi", "500.000đ", "500000"),
        *[
            ("vi", typed, None)
            for typed in (
                "tr",
                "0k",
                "-5tr",
                "1,2345k",
                "1,5tr5",
                "5 lot",
                "1e9",
                "50.00",
                "2tr50",
                "5k 2tr",
                "2 rưỡi",
            )
        ],
    ],
)
def test_a_sum_of_money_may_be_written_as_people_say_it(js, language, typed, expected):
    assert js("readAmount", typed, language) == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("dầu thô", "CLE NQM MCLE QO BM"),
        ("dau tho", "CLE NQM MCLE QO BM"),
        ("crude", "CLE QO"),
        ("cafe", "LRC KCE"),
        ("coffee", "LRC KCE"),
        ("bắp", "ZCE XC MZC"),
        ("CORN ", "ZCE XC MZC"),
        ("đậu nành", "ZSE XB MZS ZLE MZL ZME MZM"),
        ("soy", "ZSE"),
        ("soybean", "ZSE"),
        ("soya", "ZSE"),
        ("xăng", "RBE"),
        ("dầu", "CLE QO"),
        ("bạc", "SIE MQI SIL SI5CO"),
        ("dầu cọ", "MPO"),
        ("lúa mỳ", "ZWA"),
        ("đồng lme", "LDKZ"),
        ("zce", "ZCE"),
    ],
)
def test_a_product_is_found_first_by_its_everyday_names(js, typed, expected):
    with (ROOT / "trading/markets/data/products.csv").open() as file:
        products = [row | {"names": [row["name_vi"], row["name_en"]]} for row in csv.DictReader(file)]
    found = js("find", products, typed)
    assert found[: len(expected.split())] == expected.split()
    assert "MPO" not in found or typed in ("dầu cọ", "crude", "dầu")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        *[(f"ngô {month}", "ngo ZCEZ25 ZCEZ26") for month in ("tháng 12", "T12", "12", "dec", "December")],
        ("ngô tháng 1", "ngo ZCEF26"),
        ("lúa mì tháng 03/2026", "lua mi ZCEH26"),
        ("corn z26", "corn ZCEZ26"),
    ],
)
def test_a_month_is_understood_in_either_language(js, typed, expected):
    assert js("dated", typed, ["ZCEZ25", "ZCEF26", "ZCEH26", "ZCEZ26"]) == expected


@pytest.mark.parametrize(
    ("seconds", "expected"), [(5, "00:05"), (1745, "29:05"), (111_545, "30:59:05"), (260_000, "3 ngày")]
)
def test_a_countdown_shows_the_units_that_matter(js, seconds, expected):
    assert js("spellCountdown", seconds, "vi") == expected


@pytest.mark.parametrize(
    ("language", "typed", "market", "expected"),
    [
        ("vi", "450,25", "450", "450.25"),
        ("vi", "450.25", "450", "450.25"),
        ("en", "450,25", "450", "450.25"),
        ("vi", "1.050,25", None, "1050.25"),
        ("vi", "1,050.25", None, "1050.25"),
        ("vi", "0.999", None, "0.999"),
        ("vi", ",5", None, "0.5"),
        ("vi", "450,", None, "450"),
        ("vi", "−37,63", None, "-37.63"),
        ("en", "-0.00", None, "0"),
        ("vi", "4.500", "4400", "4500"),
        ("vi", "32,125", "32", "32.125"),
        ("en", "32.125", "32", "32.125"),
        ("vi", "32.125", "32", ["32125", "32.125"]),
        ("vi", "450.250", "450", ["450250", "450.25"]),
        ("en", "4.500", "4400", ["4.5", "4500"]),
        ("vi", "4.500", None, ["4500", "4.5"]),
        ("vi", "4.5.0", "450", "unreadable"),
        ("vi", "45 0", "450", "unreadable"),
        ("vi", " ", "450", "empty"),
        ("vi", "-", "450", "unreadable"),
        ("en", "NaN", "450", "unreadable"),
    ],
)
def test_a_price_is_read_as_meant_or_asked_about(js, language, typed, market, expected):
    assert understood(js("readPrice", typed, language, market)) == expected


def test_a_price_that_the_screen_writes_reads_back_the_same(js):
    chance = random.Random(2)
    for _ in range(400):
        price = Decimal(chance.randint(-(10**5), 10**6)).scaleb(-chance.randint(0, 4))
        language, market = chance.choice(["vi", "en"]), chance.choice([None, "3", "40000"])
        text = js("writePrice", f"{price:f}", language, chance.randint(0, 4), market)
        assert Decimal(js("readPrice", text, language, market)["value"]) == price


@pytest.mark.parametrize(
    ("value", "places", "vietnamese", "english"),
    [
        ("72349200", 0, "72.349.200", "72,349,200"),
        ("-454200", 0, "−454.200", "−454,200"),
        ("1050.5", 2, "1.050,50", "1,050.50"),
        ("450.1250", 2, "450,125", "450.125"),
        ("-0.00", 2, "0,00", "0.00"),
        ("9007199254740993", 0, "9.007.199.254.740.993", "9,007,199,254,740,993"),
    ],
)
def test_each_language_spells_numbers_its_own_way(js, value, places, vietnamese, english):
    assert js("spellNumber", value, "vi", places) == vietnamese
    assert js("spellNumber", value, "en", places) == english


def test_times_are_shown_in_vietnam_time(js):
    assert js("spellMoment", "2025-05-20T18:30:05.123456+00:00", "vi") == "01:30 21/05/2025"
    assert js("spellMoment", "2025-05-20T18:30:05Z", "en", True) == "21 May 2025, 01:30:05"


def test_a_contract_month_is_read_from_the_right(js):
    assert js("spellMonth", "SI5COU25", "vi") == "09/2025"
    assert js("spellMonth", "MZMZ26", "en") == "Dec 2026"


@pytest.mark.parametrize(
    ("price", "tick", "down", "up"),
    [
        ("450", "0.25", "449.75", "450.25"),
        ("450.1", "0.25", "450", "450.25"),
        ("0.2", "0.1", "0.1", "0.3"),
        ("0", "0.01", "-0.01", "0.01"),
        ("-0.1", "0.25", "-0.25", "0"),
        ("15003", "5", "15000", "15005"),
    ],
)
def test_a_step_lands_exactly_on_the_next_tick(js, price, tick, down, up):
    assert (js("step", price, tick, -1), js("step", price, tick, 1)) == (down, up)


@pytest.mark.parametrize(
    ("change", "settlement", "expected"),
    [("10", "450", "2.22"), ("-1", "800", "-0.13"), ("5", "-20", "25"), ("5", "0", None)],
)
def test_a_change_in_percent_keeps_the_sign_of_the_change(js, change, settlement, expected):
    assert js("percentOf", change, settlement) == expected


def test_arithmetic_agrees_with_the_servers(js):
    dice = random.Random(1)
    for _ in range(200):
        a, b = (Decimal(dice.randint(-top, top) or 1).scaleb(-dice.randint(0, 3)) for top in (10**9, 40))
        texts = f"{a:f}", f"{b:f}"
        assert [Decimal(js(name, *texts)) for name in ("add", "subtract", "multiply")] == [
            a + b,
            a - b,
            a * b,
        ]
        for name, rounding in (("nearest", ROUND_HALF_UP), ("floor", ROUND_FLOOR)):
            assert Decimal(js("divide", *texts, 2, name)) == (a / b).quantize(Decimal("0.01"), rounding)
