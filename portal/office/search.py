"""Finding an account by whatever staff have in front of them."""

import unicodedata

from django.db.models import CharField, Func, Q, QuerySet

from accounts.customers import identity
from accounts.customers.models import Account

LONGEST = 200


class Unaccented(Func):
    """Banks and hurried typists drop Vietnamese accents. Not every PostgreSQL build has `unaccent`."""

    template = (
        r"lower(translate(regexp_replace(normalize(%(expressions)s, NFD), '[\u0300-\u036f]', '', 'g'),"
        " 'Đđ', 'dd'))"
    )
    output_field = CharField()


def matching(accounts: QuerySet[Account], typed: str) -> QuerySet[Account]:
    """By account number, name, identity number, e-mail, phone or exchange id."""
    typed = typed.strip()
    if not typed:
        return accounts
    if len(typed) > LONGEST or "\0" in typed:
        return accounts.none()
    found = (
        Q(*(Q(plain_name__contains=word) for word in _unaccented(typed).split()))
        | Q(number__icontains=typed)
        | Q(customer__id_number=identity.normalize(typed))
        | Q(customer__user__email__iexact=typed)
        | Q(customer__phone=typed)
        | Q(exchange_id=typed)
    )
    return accounts.alias(plain_name=Unaccented("customer__name")).filter(found)


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFD", text.lower().replace("đ", "d"))
    return "".join(char for char in letters if not unicodedata.combining(char))
