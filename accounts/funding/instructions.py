"""How a customer pays money in."""

from dataclasses import dataclass

from django.conf import settings

from accounts.customers.models import Account
from accounts.funding import vietqr
from accounts.funding.memos import memo_for
from accounts.member.selectors import profile


@dataclass(frozen=True)
class Instructions:
    bank_name: str
    account_number: str
    account_name: str
    memo: str
    amount: int | None
    vietqr: str | None


def deposit_instructions(*, account_id: int, amount: int | None = None) -> Instructions:
    memo = memo_for(Account.objects.get(id=account_id).number)
    bank_bin, number = settings.MEMBER_BANK_BIN, settings.MEMBER_BANK_ACCOUNT
    code = vietqr.payload(bank_bin=bank_bin, account=number, memo=memo, amount=amount) if bank_bin else None
    return Instructions(settings.MEMBER_BANK_NAME, number, profile().name, memo, amount, code)
