from datetime import date, datetime
from decimal import Decimal

import pytest
from django.utils import translation

from accounts.core import wording
from accounts.core.days import book_date
from accounts.core.money import spell, to_dong


@pytest.mark.parametrize(
    ("exact", "dong"), [("0.5", 1), ("-0.5", -1), ("2.5", 3), ("2.4999", 2), ("-2.5", -3)]
)
def test_halves_round_away_from_zero(exact, dong):
    assert to_dong(Decimal(exact)) == dong


@pytest.mark.parametrize(
    ("number", "places", "text"),
    [("450.00000000", 2, "450.00"), ("1E+3", 0, "1000"), ("-0E-8", 2, "0.00"), ("450.125", 2, "450.125")],
)
def test_decimals_are_spelt_exactly(number, places, text):
    assert spell(Decimal(number), places) == text


@pytest.mark.parametrize(
    ("language", "text"), [("vi", "36.174.600 ₫ -1.450,0125 3"), ("en", "36,174,600 ₫ -1,450.0125 3")]
)
def test_each_language_spells_numbers_its_own_way(language, text):
    template = "{amount:vnd} {price:number} {lots}"
    values = wording.plain(template, {"amount": 36_174_600, "price": Decimal("-1450.0125"), "lots": 3})
    assert values == {"amount": "36174600", "price": "-1450.0125", "lots": 3}
    with translation.override(language):
        assert wording.render(template, values) == text


def test_a_users_braces_stay_text():
    assert (
        wording.render("Reason: {reason}", {"reason": "{amount.__class__}"}) == "Reason: {amount.__class__}"
    )


@pytest.mark.parametrize(
    ("moment", "day"),
    [("2025-05-20T05:59", 19), ("2025-05-20T06:00", 20), ("2025-05-24T01:00", 23), ("2025-05-24T09:00", 26)],
)
def test_the_books_turn_at_six_and_weekends_belong_to_monday(moment, day):
    assert book_date(datetime.fromisoformat(f"{moment}+07:00")) == date(2025, 5, day)
