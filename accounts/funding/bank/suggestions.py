"""Whose a waiting credit may be. Every look-up uses an index, and a suggestion credits nothing."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from string import digits

from django.conf import settings
from django.db import connection, models
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from accounts.funding.bank.payers import is_holder, is_named, words_of
from accounts.funding.bank.transfers import Transfer
from accounts.funding.memos import numbers_meant

MOST = 5
_MEMO_READ = 300
_NAME_LENGTHS = range(2, 7)

# `funding_name_key` and its index are made by this app's migrations.
_NAMESAKES = """
    SELECT phrase, found.id FROM unnest(%s::text[]) phrase, LATERAL (
        SELECT id FROM customers_customer WHERE funding_name_key(name) = funding_name_key(phrase) LIMIT 20
    ) found
"""


class Ground(models.TextChoices):
    IDENTITY = "identity", _("identity number in the memo")
    BANK_ACCOUNT = "bank_account", _("bank account on record")
    PAYER = "payer", _("the payer's name")
    NUMBER = "number", _("account number in the memo")
    NAME = "name", _("name in the memo")
    NEAR_NUMBER = "near_number", _("number one digit away")


_WEIGHTS = {
    Ground.IDENTITY: 8,
    Ground.BANK_ACCOUNT: 8,
    Ground.PAYER: 6,
    Ground.NUMBER: 4,
    Ground.NAME: 4,
    Ground.NEAR_NUMBER: 1,
}


@dataclass(frozen=True)
class Suggestion:
    account: str
    holder: str
    grounds: list[str]


class _Clues:
    def __init__(self, transfer: Transfer) -> None:
        memo = transfer.memo[:_MEMO_READ]
        self.payer = transfer.payer if is_named(transfer.payer) else ""
        self.numbers = numbers_meant(memo) | transfer.accounts
        self.near = {near for number in sorted(self.numbers)[:4] for near in _one_digit_away(number)}
        words = words_of(memo)
        self.text = f" {' '.join(words)} "
        self.ids = {*re.findall("[0-9]{6,}", memo), *(word.upper() for word in words if len(word) >= 6)}
        self.bank_accounts = {*re.findall("[0-9]{6,}", f"{memo} {transfer.payer} {transfer.payer_account}")}
        runs = (
            words[start : start + size] for size in _NAME_LENGTHS for start in range(len(words) - size + 1)
        )
        self.names = {" ".join(run) for run in runs if "".join(run[:-1]).isalpha()} | {self.payer[:200]} - {
            ""
        }


def suggest(transfers: Sequence[Transfer]) -> list[list[Suggestion]]:
    """For each transfer the likeliest open accounts, the best first."""
    clues = [_Clues(transfer) for transfer in transfers]
    namesakes = _namesakes({name for each in clues for name in each.names})
    by_number = _accounts("number", {number for each in clues for number in each.numbers | each.near})
    by_id = _accounts("customer__id_number", {number for each in clues for number in each.ids})
    by_bank = _accounts("customer__bank_account__number", {n for each in clues for n in each.bank_accounts})
    by_customer = _accounts("customer", {customer for found in namesakes.values() for customer in found})
    suggested = []
    for each in clues:
        grounds: dict[tuple[str, str], set[Ground]] = defaultdict(set)
        for ground, keys, index in (
            (Ground.NUMBER, each.numbers, by_number),
            (Ground.NEAR_NUMBER, each.near - each.numbers, by_number),
            (Ground.IDENTITY, each.ids, by_id),
            (Ground.BANK_ACCOUNT, each.bank_accounts, by_bank),
            (Ground.PAYER, namesakes.get(each.payer, []), by_customer),
            (
                Ground.NAME,
                [c for name in each.names - {each.payer} for c in namesakes.get(name, [])],
                by_customer,
            ),
        ):
            for found in (found for key in keys for found in index.get(key, [])):
                grounds[found].add(ground)
        suggested.append(_best(each, grounds))
    return suggested


def _best(clues: _Clues, grounds: dict[tuple[str, str], set[Ground]]) -> list[Suggestion]:
    for (_number, holder), found in grounds.items():
        if clues.payer and is_holder(clues.payer, holder):
            found.add(Ground.PAYER)
        if f" {' '.join(words_of(holder))} " in clues.text:
            found.add(Ground.NAME)
    # Every number has dozens of neighbours, so one with nothing else for it is only a last resort.
    telling = {
        account: found for account, found in grounds.items() if found != {Ground.NEAR_NUMBER}
    } or grounds
    ranked = sorted(telling, key=lambda account: (-sum(_WEIGHTS[each] for each in telling[account]), account))
    return [
        Suggestion(*account, [ground.value for ground in Ground if ground in telling[account]])
        for account in ranked[:MOST]
    ]


def _accounts(field: str, values: Collection[object]) -> dict[object, list[tuple[str, str]]]:
    """The number and holder of each open account, by its value of the field."""
    found = defaultdict(list)
    accounts = Account.objects.filter(**{f"{field}__in": values}).exclude(status=Account.Status.CLOSED)
    for value, number, holder in accounts.values_list(field, "number", "customer__name"):
        found[value].append((number, holder))
    return found


def _namesakes(names: Collection[str]) -> dict[str, list[int]]:
    """The customers of each name, whatever its accents, the order of its words and a company's legal form."""
    found = defaultdict(list)
    if names:
        with connection.cursor() as cursor:
            cursor.execute(_NAMESAKES, [list(names)])
            for name, customer_id in cursor.fetchall():
                found[name].append(customer_id)
    return found


def _one_digit_away(number: str) -> Iterator[str]:
    """One digit changed, or two neighbours swapped."""
    for place in range(len(settings.MEMBER_CODE) + 1, len(number)):
        before, digit, after = number[:place], number[place], number[place + 1 :]
        yield from (before + other + after for other in digits)
        yield before + after[:1] + digit + after[1:]
