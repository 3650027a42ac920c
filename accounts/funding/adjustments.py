from accounts.core import clock
from accounts.customers.locking import locked
from accounts.customers.reasons import ACCOUNT_CLOSED
from accounts.funding.models import Adjustment
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import post
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User


def adjust(*, account_id: int, amount: int, against: str, reason: str, by: User) -> Adjustment:
    """A debit goes through whatever the account can spare: money credited by mistake may have been used."""
    with locked(account_id) as account:
        if account.status == account.Status.CLOSED:
            raise ACCOUNT_CLOSED()
        adjustment = Adjustment.objects.create(
            account=account, amount=amount, against=against, reason=reason, time=clock.now(), approved_by=by
        )
        credits = {Book.CUSTOMER: amount, Book(against): -amount}
        post(account, kind=Entry.Kind.ADJUSTMENT, source=str(adjustment.id), credits=credits)
        notify(
            account,
            kinds.ADJUSTED_UP if amount > 0 else kinds.ADJUSTED_DOWN,
            amount=abs(amount),
            reason=reason,
        )
    return adjustment
