"""Proposals that are about a list of accounts, which their terms hold as `account_ids`."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row
from accounts.controls.models import Proposal
from accounts.customers.models import Account
from accounts.users.models import User

MOST_ACCOUNTS = 1000


def draft(
    kind: Proposal.Kind, account_ids: Sequence[int], *, reason: str, by: User, **terms: Any
) -> Proposal:
    """One that is about a single account shows on that account's page."""
    terms["account_ids"] = ids = sorted(set(account_ids))
    subject = proposals.digest(*sorted(terms.items()))
    only = ids[0] if len(ids) == 1 else None
    return proposals.draft(kind, subject, by, account_id=only, reason=reason, terms=terms)


def accounts_of(proposal: Proposal) -> QuerySet[Account]:
    return Account.objects.filter(id__in=proposal.terms["account_ids"]).select_related("customer")


def rows(proposal: Proposal, proposed: str, current: Callable[[Account], str]) -> Iterator[Row]:
    """A row for each account, with what it will have beside what it has."""
    for account in accounts_of(proposal).order_by("number"):
        yield Row(f"{account.number} · {account.customer.name}", proposed, current(account), _("On record"))
