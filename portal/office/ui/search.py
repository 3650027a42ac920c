"""Finding an account by its number, or by its customer's name, identity number or contact details."""

import re
import unicodedata

from django.db.models import BooleanField, CharField, F, Func, Q, QuerySet, Value

from accounts.customers import identity
from accounts.customers.models import Account

LONGEST = 200


class Unaccented(Func):
    """Lower-case text without Vietnamese accents, which banks and typists often drop.

    It does not use `unaccent`, which some PostgreSQL builds lack.
    """

    template = (
        r"lower(translate(regexp_replace(normalize(%(expressions)s, NFD), '[\u0300-\u036f]', '', 'g'),"
        " 'Đđ', 'dd'))"
    )
    output_field = CharField()


class HasWords(Func):
    """An indexed search for words, ignoring accents.

    `office_words` and its index are in this app's migration.
    """

    template = "office_words(%(expressions)s)"
    arg_joiner = ") @@ to_tsquery('simple', "
    output_field = BooleanField()


def matching(accounts: QuerySet[Account], typed: str) -> QuerySet[Account]:
    """By account number, the starts of a name's words, identity number, e-mail, phone or exchange id."""
    typed = typed.strip()
    if not typed:
        return accounts
    if len(typed) > LONGEST or "\0" in typed:
        return accounts.none()
    ways: list[Q | Func] = [
        Q(number__contains=typed.upper()),
        Q(customer__id_number=identity.normalize(typed)),
        Q(customer__user__email__iexact=typed),
        Q(customer__phone=typed),
        Q(exchange_id=typed),
    ]
    if words := re.findall(r"[^\W_]+", _unaccented(typed)):
        ways.append(HasWords(F("customer__name"), Value(" & ".join(f"{word}:*" for word in words))))
    # A union lets each way use its own index, where one OR across three tables could use none.
    first, *others = (Account.objects.filter(way).values("id") for way in ways)
    return accounts.filter(id__in=first.union(*others))


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFD", text.lower().replace("đ", "d"))
    return "".join(char for char in letters if not unicodedata.combining(char))
