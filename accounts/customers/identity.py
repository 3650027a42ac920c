"""Normalising and checking identity numbers, so that one person is one customer however it was typed."""

import re
import unicodedata
from datetime import date

from accounts.core import clock
from accounts.core.days import VIETNAM
from accounts.customers import reasons
from accounts.customers.models import Account, Customer

PATTERNS = {
    "citizen_id": "[0-9]{12}",
    "passport": "[0-9A-Z]{6,20}",
    "business_registration": "[0-9]{10}([0-9]{3})?",
}
ADULT_YEARS = 18


def normalize(typed: str) -> str:
    """Drop spaces, punctuation and invisible marks; fold case and full-width characters."""
    return "".join(char for char in unicodedata.normalize("NFKC", typed).upper() if char.isalnum())


def kind_of(id_kind: str) -> str:
    is_business = id_kind == Customer.IdKind.BUSINESS_REGISTRATION
    return Customer.Kind.ORGANIZATION if is_business else Customer.Kind.INDIVIDUAL


def checked(*, kind: str, id_kind: str, typed: str, born: date | None) -> str:
    """Return the normalised number, or refuse somebody who may not hold an account (Art. 12)."""
    if kind != kind_of(id_kind):
        raise reasons.WRONG_DOCUMENT()
    id_number = normalize(typed)
    if not re.fullmatch(PATTERNS[id_kind], id_number):
        raise reasons.INVALID_IDENTITY(id_number=typed)
    today = clock.now().astimezone(VIETNAM).date()
    if kind == Customer.Kind.INDIVIDUAL and not (born and is_adult(born, today)):
        raise reasons.UNDER_AGE(years=ADULT_YEARS)
    return id_number


def refuse_duplicate(id_number: str) -> None:
    if existing := Account.objects.filter(customer__id_number=id_number).first():
        raise reasons.DUPLICATE_CUSTOMER(account=existing.number)


def is_adult(born: date, today: date) -> bool:
    return (born.year + ADULT_YEARS, born.month, born.day) <= (today.year, today.month, today.day)
