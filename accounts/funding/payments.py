"""Payment lists: the approved withdrawals, handed to the bank once each."""

from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.refusals import Reason
from accounts.core.sheets import writing
from accounts.customers.models import Account
from accounts.funding.bank_lock import bank_lock
from accounts.funding.memos import payment_memo
from accounts.funding.models import PaymentList, Withdrawal
from accounts.users.models import User

NOTHING_TO_PAY = Reason(
    "nothing_to_pay", _("Every approved withdrawal is already on a payment list, or its account is frozen.")
)

_HEADS = [_("withdrawal"), _("payee"), _("bank account number"), _("bank"), _("amount"), _("memo")]


def unlisted() -> QuerySet[Withdrawal]:
    """One that the bank has already paid, without a list, must not be sent to it again."""
    return Withdrawal.objects.filter(status=Withdrawal.Status.PAID, payment_list=None, payout=None)


def payable() -> QuerySet[Withdrawal]:
    """A frozen account's approved withdrawals wait until it is unfrozen."""
    return unlisted().exclude(account__status=Account.Status.FROZEN)


def make_list(*, by: User) -> PaymentList:
    with bank_lock():
        made = PaymentList.objects.create(time=clock.now(), made_by=by)
        if not payable().update(payment_list=made):
            raise NOTHING_TO_PAY()
    return made


def as_file(payment_list: PaymentList) -> tuple[str, bytes]:
    """Its name and content. One that has since been returned is left out, as its money is back."""
    paid = payment_list.withdrawals.filter(status=Withdrawal.Status.PAID).select_related("account__customer")
    rows = [
        (w.id, w.account.customer.name, w.bank_account_number, w.bank_name, w.amount, payment_memo(w.id))
        for w in paid.order_by("id")
    ]
    name = f"payments-{payment_list.id}"
    return f"{name}.xlsx", writing.write({name: [[capfirst(head) for head in _HEADS], *rows]})
