"""Changing a customer's e-mail address or phone. Two people must: the address can reset the password."""

from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals, waits
from accounts.controls.comparisons import Row
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.core.refusals import Reason
from accounts.customers.locking import locked
from accounts.customers.models import Customer
from accounts.notices import kinds
from accounts.users.models import User

SAME_CONTACT = Reason("same_contact", _("Those are already the contact details on record."))


def propose(*, account_id: int, email: str, phone: str, reason: str, by: User) -> Proposal:
    terms = {"email": email, "phone": phone}
    return proposals.submit(
        Proposal.Kind.CONTACT, account_id, by, account_id=account_id, reason=reason, terms=terms
    )


def _change(*, account_id: int, email: str, phone: str) -> None:
    with locked(account_id) as account:
        customer, user = account.customer, account.customer.user
        if (user.email, customer.phone) == (email, phone):
            raise SAME_CONTACT()
        waits.begin(account, waits.Cause.CONTACT, old_email=user.email, old_phone=customer.phone)
        user.email, customer.phone = email, phone
        user.save(update_fields=["email"])
        customer.save(update_fields=["phone"])
        waits.warn(account, kinds.CONTACT_CHANGED)


def _rows(it: Proposal) -> Iterator[Row]:
    customer = Customer.objects.get(account=it.pick("account_id")["account_id"])
    yield Row(gettext("E-mail"), it.terms["email"], customer.user.email, gettext("On record"))
    yield Row(gettext("Phone"), it.terms["phone"], customer.phone, gettext("On record"))


PROCEDURE = Procedure(
    permission="customers.change_account",
    carry_out=lambda it, by: _change(**it.pick("account_id"), **it.terms),
    rows=_rows,
)
