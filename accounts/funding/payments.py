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
from accounts.funding.models import PaymentList, PaymentTemplate, Withdrawal
from accounts.funding.payment_files.filling import Payment, fill
from accounts.users.models import User

NOTHING_TO_PAY = Reason(
    "nothing_to_pay", _("Every approved withdrawal is already on a payment list, or its account is frozen.")
)

_HEADS = [_("withdrawal"), _("payee"), _("bank account number"), _("bank"), _("amount"), _("memo")]
_TRIAL = Payment("Name", "0001", "Bank", 1, "Memo")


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
    if template := template_in_use():
        return f"{name}.xlsx", fill(bytes(template.content), [Payment(*row[1:]) for row in rows])
    return f"{name}.xlsx", writing.write({name: [[capfirst(head) for head in _HEADS], *rows]})


def template_in_use() -> PaymentTemplate | None:
    newest = PaymentTemplate.objects.order_by("id").last()
    return newest if newest and newest.content else None


def use_template(*, name: str, data: bytes, by: User) -> PaymentTemplate:
    """It is filled once now, so that a workbook that cannot be filled is refused before any list needs it."""
    fill(data, [_TRIAL])
    return PaymentTemplate.objects.create(name=name[:200], content=data, time=clock.now(), uploaded_by=by)


def use_own_layout(*, by: User) -> None:
    PaymentTemplate.objects.create(content=b"", time=clock.now(), uploaded_by=by)
