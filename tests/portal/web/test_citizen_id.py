import pytest

from tests.support.node import functions_of


@pytest.fixture(scope="module")
def call():
    with functions_of('export * from "./apply/citizen-id";') as call:
        yield call


def test_a_code_gives_the_forms_fields_whatever_follows_them(call):
    card = {
        "id_number": "999190000123",
        "name": "Lê Mẫu",
        "date_of_birth": "1990-01-31",
        "address": "1 Đường Mẫu",
    }
    assert call("readCard", "999190000123||Lê Mẫu|31011990|Nữ|1 Đường Mẫu|01022022") == card
    assert call("readCard", "999190000123|999000123|Lê Mẫu|31011990|Nữ|1 Đường Mẫu|01082024||||") == card
    for born in ("31021990", "1990", ""):
        assert call("readCard", f"999190000123||Lê Mẫu|{born}|Nữ|1 Đường Mẫu|") == card | {
            "date_of_birth": ""
        }


def test_any_other_code_is_no_card(call):
    for code in ("", "https://example.invalid", "999190000123||Lê Mẫu", "123||Lê Mẫu|31011990|Nữ|Mẫu|"):
        assert call("readCard", code) is None


@pytest.mark.parametrize(
    ("number", "born", "differs"),
    [
        ("999090000123", "1990-01-31", False),
        ("999 190 000 123", "1990-12-31", False),
        ("999301000123", "2001-01-01", False),
        ("999101000123", "2001-01-01", True),
        ("999191000123", "1990-01-31", True),
        ("99919", "1991-01-31", False),
        ("999191000123", "", False),
    ],
)
def test_the_number_holds_the_century_and_year_of_birth(call, number, born, differs):
    assert call("isOfAnotherYear", number, born) is differs
