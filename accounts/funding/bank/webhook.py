"""A transfer that the bank reports as it arrives."""

import hashlib
import hmac
import re
import time
from datetime import datetime

from django.conf import settings

from accounts.core.days import VIETNAM
from accounts.core.refusals import IDEMPOTENCY_CONFLICT
from accounts.funding.bank.lines import credit_if_matched, record
from accounts.funding.bank.matching import Verdict, recognise
from accounts.funding.bank.transfers import Transfer, normal_reference
from accounts.funding.bank_files.reading import check_bank_account
from accounts.funding.bank_lock import bank_lock
from accounts.funding.memos import accounts_named
from accounts.funding.models import BankLine

TOLERANCE_SECONDS = 300


def is_signed(*, body: bytes, timestamp: str, signature: str) -> bool:
    """By the holder of the secret, and lately by the wall clock."""
    secret = settings.BANK_WEBHOOK_SECRET
    if not secret or not re.fullmatch("[0-9]{1,12}", timestamp):
        return False
    expected = hmac.new(secret.encode(), f"{timestamp}.".encode() + body, hashlib.sha256).hexdigest()
    is_fresh = abs(time.time() - int(timestamp)) <= TOLERANCE_SECONDS
    return hmac.compare_digest(expected.encode(), signature.lower().encode(errors="replace")) and is_fresh


def receive_transfer(
    *,
    reference: str,
    bank_account: str,
    amount: int,
    memo: str,
    at: datetime,
    payer: str = "",
    payer_account: str = "",
) -> Verdict:
    """Credit it if the memo names one account, and no other payer is named. The bank may repeat itself."""
    check_bank_account(bank_account)
    local, reference = at.astimezone(VIETNAM), normal_reference(reference)
    transfer = Transfer(
        local.date(),
        amount,
        memo,
        reference,
        f"{local:%H:%M:%S}",
        None,
        accounts_named(memo),
        payer,
        payer_account,
    )
    with bank_lock():
        [verdict] = recognise([transfer], BankLine.Source.WEBHOOK)
        [line] = record([verdict], BankLine.Source.WEBHOOK)
    if (line.amount, line.memo) != (amount, memo):
        raise IDEMPOTENCY_CONFLICT(key=reference)
    credit_if_matched(line.twin or line, by=None)
    return verdict
