"""Moving a deposit that was credited to the wrong customer."""

from typing import Any

from django.db.models import OuterRef, Q, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce

from accounts.core import clock
from accounts.customers.locking import locked_pair
from accounts.customers.models import Account
from accounts.customers.reasons import ACCOUNT_CLOSED
from accounts.funding import reasons
from accounts.funding.bank_lock import bank_lock
from accounts.funding.models import Deposit, DepositMove
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import post
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User


def move_deposit(
    *, deposit_id: int, from_account_id: int, account_id: int, reason: str, by: User
) -> DepositMove:
    """It goes through even if the wrong customer has used the money, who then owes it.

    The deposit stays on record with its reference, so that the transfer cannot be credited again.
    """
    with bank_lock():
        deposit = Deposit.objects.get(id=deposit_id)
        owner = deposit.owner
        if owner.id == account_id:
            raise reasons.SAME_ACCOUNT(account=owner)
        if owner.id != from_account_id:
            raise reasons.DEPOSIT_MOVED(account=owner)
        with locked_pair(owner.id, account_id) as (wrong, right):
            if Account.Status.CLOSED in (wrong.status, right.status):
                raise ACCOUNT_CLOSED()
            move = DepositMove.objects.create(
                deposit=deposit,
                from_account=wrong,
                account=right,
                reason=reason,
                time=clock.now(),
                approved_by=by,
            )
            for account, amount, side in ((wrong, -deposit.amount, "out"), (right, deposit.amount, "in")):
                credits = {Book.CUSTOMER: amount, Book.BANK: -amount}
                post(account, kind=Entry.Kind.DEPOSIT_MOVED, source=f"{move.id} {side}", credits=credits)
            notify(wrong, kinds.DEPOSIT_MOVED_OUT, amount=deposit.amount, reason=reason)
            notify(right, kinds.DEPOSIT_MOVED_IN, amount=deposit.amount, reason=reason)
    return move


def net_moved() -> QuerySet[Any, tuple[int, int]]:
    """What the moves have given each account less what they have taken, in the order of the accounts' ids."""

    def total(side: str) -> Coalesce:
        moves = DepositMove.objects.filter(**{side: OuterRef("id")}).order_by().values(side)
        return Coalesce(Subquery(moves.annotate(total=Sum("deposit__amount")).values("total")), 0)

    touched = Q(id__in=DepositMove.objects.values("account")) | Q(
        id__in=DepositMove.objects.values("from_account")
    )
    accounts = Account.objects.filter(touched).annotate(net=total("account") - total("from_account"))
    return accounts.values_list("id", "net").order_by("id")
