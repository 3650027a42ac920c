from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from portal.office.ui.number_fields import read_amount, read_price


def why_not(read, typed, language="en"):
    with translation.override(language), pytest.raises(ValidationError) as raised:
        read(typed)
    return raised.value.messages[0]


@pytest.mark.parametrize("language", ["vi", "en"])
@pytest.mark.parametrize(
    "typed",
    [
        "100000000",
        "100.000.000",
        "100,000,000",
        "100 000 000",
        "100\u202f000\u00a0000",
        " 100.000.000 ₫",
        "100,000,000 VND",
        "100.000.000đ",
    ],
)
def test_an_amount_is_read_alike_in_both_languages(typed, language):
    with translation.override(language):
        assert read_amount(typed) == 100_000_000


def test_one_mark_before_three_digits_groups_thousands():
    assert read_amount("50.000") == read_amount("50,000") == 50_000


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("100.5", "fractional"),
        ("100,50", "fractional"),
        ("0.500", "fractional"),
        ("1.000,50", "fractional"),
        ("1,000.00", "fractional"),
        ("1.000,000", "fractional"),
        ("1.00.000", "irregularly"),
        ("1000.000", "irregularly"),
        ("100.000.00", "irregularly"),
        ("100.0000", "irregularly"),
        ("1 000.000.000", "irregularly"),
        ("100.", "irregularly"),
        ("0", "more than zero"),
        ("-5.000", "more than zero"),
        ("1e9", "in digits"),
        ("10²", "in digits"),
        ("100 triệu", "in digits"),
        ("100 USD", "in digits"),
        ("1" + "0" * 15, "at most"),
        ("9" * 5000, "40 characters"),
    ],
)
def test_a_doubtful_amount_is_refused_with_the_cause(typed, cause):
    assert cause in why_not(read_amount, typed)


@pytest.mark.parametrize(
    ("typed", "language", "price"),
    [
        ("450.25", "vi", "450.25"),
        ("450,25", "en", "450.25"),
        ("30,125", "vi", "30.125"),
        ("30.125", "en", "30.125"),
        ("-37.63", "en", "-37.63"),
        ("0", "en", "0"),
    ],
)
def test_a_price_takes_either_decimal_mark(typed, language, price):
    with translation.override(language):
        assert read_price(typed) == Decimal(price)


def test_a_price_that_looks_like_thousands_is_not_guessed():
    assert "4250 or 4.250" in why_not(read_price, "4,250")
    assert "30,125" in why_not(read_price, "30.125", "vi")
    assert "no thousands separator" in why_not(read_price, "1,050.25")
