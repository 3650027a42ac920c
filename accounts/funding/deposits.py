from django.db import IntegrityError
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.refusals import Reason
from accounts.customers.locking import locked
from accounts.funding.models import Deposit
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import post
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User

DUPLICATE_DEPOSIT = Reason(
    "duplicate_deposit",
    _("The transfer {bank_reference} was already credited: {amount:vnd} to account {account}."),
)


def confirm_deposit(*, account_id: int, amount: int, bank_reference: str, by: User) -> Deposit:
    """Credit a transfer at once, at any hour and to a frozen account too: it may meet a margin call.

    The bank's reference identifies the transfer, so confirming the same one again does nothing more.
    """
    bank_reference = "".join(bank_reference.split()).upper()
    try:
        return _credit(account_id, amount, bank_reference, by)
    except IntegrityError:
        first = Deposit.objects.filter(bank_reference=bank_reference).first()
        if first is None:
            raise
    if (first.account_id, first.amount) != (account_id, amount):
        raise DUPLICATE_DEPOSIT(bank_reference=bank_reference, amount=first.amount, account=first.account)
    return first


def _credit(account_id: int, amount: int, bank_reference: str, by: User) -> Deposit:
    with locked(account_id) as account:
        deposit = Deposit.objects.create(
            account=account, amount=amount, bank_reference=bank_reference, time=clock.now(), confirmed_by=by
        )
        credits = {Book.CUSTOMER: amount, Book.BANK: -amount}
        post(account, kind=Entry.Kind.DEPOSIT, source=str(deposit.id), credits=credits)
        notify(account, kinds.DEPOSIT, amount=amount)
    return deposit
