"""Who a customer is, however the number was typed."""

import unicodedata
from datetime import date

PATTERNS = {
    "citizen_id": "[0-9]{12}",
    "passport": "[0-9A-Z]{6,20}",
    "business_registration": "[0-9]{10}([0-9]{3})?",
}
ADULT_YEARS = 18


def normalize(typed: str) -> str:
    """Drop spaces, punctuation and invisible marks; fold case and full-width characters."""
    return "".join(char for char in unicodedata.normalize("NFKC", typed).upper() if char.isalnum())


def is_adult(born: date, today: date) -> bool:
    return (born.year + ADULT_YEARS, born.month, born.day) <= (today.year, today.month, today.day)
