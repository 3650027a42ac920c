"""Changing a customer's details. Staff need a second person, as the e-mail address can reset the password."""

from collections.abc import Iterator

from django.utils import translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals, waits
from accounts.controls.comparisons import Row
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.core.refusals import Reason
from accounts.customers import details
from accounts.customers.details import Detail, Details
from accounts.customers.locking import locked
from accounts.customers.models import Account, Customer
from accounts.notices import kinds
from accounts.users.models import User

NOTHING_CHANGED = Reason("nothing_changed", _("Those details are already on record."))

CONTACT = {Detail.EMAIL.value, Detail.PHONE.value}


def propose(*, account_id: int, reason: str, by: User, **given: object) -> Proposal:
    """Only the details that differ are proposed, so the approval undoes no change made meanwhile."""
    terms = details.differing(Customer.objects.get(account=account_id), given)
    if not terms:
        raise NOTHING_CHANGED()
    return proposals.submit(
        Proposal.Kind.CONTACT, account_id, by, account_id=account_id, reason=reason, terms=terms
    )


def change(
    account: Account, given: Details, *, by: User, approved_by: User | None = None, reason: str = ""
) -> None:
    """Change a locked account's details and tell the customer.

    After a change of e-mail address or phone, the old one is told too, and withdrawals wait.
    """
    customer = account.customer
    if not (changed := details.differing(customer, given)):
        raise NOTHING_CHANGED()
    if is_contact := bool(changed.keys() & CONTACT):
        waits.begin(account, waits.Cause.CONTACT, old_email=customer.user.email, old_phone=customer.phone)
    details.write(account, changed, by=by, approved_by=approved_by, reason=reason)
    if is_contact:
        waits.warn(account, kinds.CONTACT_CHANGED)
    if others := [name for name in changed if name not in CONTACT]:
        with translation.override(customer.user.language):
            names = ", ".join(str(Detail(name).label).lower() for name in others)
        waits.warn(account, kinds.DETAILS_CHANGED, details=names)


def _carry_out(it: Proposal, by: User) -> None:
    with locked(**it.pick("account_id")) as account:
        change(account, it.terms, by=it.proposed_by, approved_by=by, reason=it.reason)


def _rows(it: Proposal) -> Iterator[Row]:
    current = details.of(Customer.objects.get(account=it.pick("account_id")["account_id"]))
    for name, label in Detail.choices:
        if name in it.terms:
            proposed, on_record = (details.spell(name, side[name]) for side in (it.terms, current))
            yield Row(str(label), proposed, on_record, gettext("On record"))


PROCEDURE = Procedure(permission="customers.change_account", carry_out=_carry_out, rows=_rows)
