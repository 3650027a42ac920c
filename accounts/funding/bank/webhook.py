"""A transfer that the bank, SePay or Casso reports as it arrives."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from django.conf import settings

from accounts.core import clock
from accounts.core.days import VIETNAM
from accounts.core.refusals import IDEMPOTENCY_CONFLICT
from accounts.funding.bank import signatures
from accounts.funding.bank.lines import credit_if_matched, record
from accounts.funding.bank.matching import Verdict, recognise, repeat_of
from accounts.funding.bank.transfers import Transfer, normal_reference
from accounts.funding.bank_files.parts import is_members
from accounts.funding.bank_files.reading import check_bank_account
from accounts.funding.bank_lock import bank_lock
from accounts.funding.memos import accounts_named
from accounts.funding.models import BankLine, Supplier, WebhookCall

log = logging.getLogger(__name__)

TOLERANCE_SECONDS = signatures.TOLERANCE_SECONDS


def is_signed(*, body: bytes, timestamp: str, signature: str) -> bool:
    """By the holder of `PORTAL_BANK_WEBHOOK_SECRET`, within the last five minutes."""
    return signatures.is_fresh_sha256(
        secret=settings.BANK_WEBHOOK_SECRET, body=body, timestamp=timestamp, signature=signature
    )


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
    transfer = _transfer(at, amount, memo, reference, payer, payer_account)
    return _receive(transfer, key=transfer.reference)


def receive_from_supplier(
    *,
    supplier: Supplier,
    key: str,
    bank_accounts: Sequence[str],
    amount: int,
    memo: str,
    reference: str,
    at: datetime | None,
    balance: int | None,
    payer: str = "",
    payer_account: str = "",
) -> Verdict | None:
    """Like `receive_transfer`. None for money out, whose amount is negative, or in another bank account.

    `bank_accounts` has the numbers that the supplier gives: the account, and any virtual one under it.
    """
    if amount <= 0:
        return None
    if any(bank_accounts) and not any(map(is_members, filter(None, bank_accounts))):
        log.warning("%s's transfer %s is for another bank account, and is ignored", supplier.label, key)
        return None
    transfer = _transfer(at or clock.now(), amount, memo, reference, payer, payer_account)
    if at is None:  # The report may be a late one, so its arrival says nothing of when the money came.
        transfer = replace(transfer, clock="", made_at=None)
    return _receive(replace(transfer, supplier=supplier.value, balance=balance), key=key)


def _transfer(
    at: datetime, amount: int, memo: str, reference: str, payer: str, payer_account: str
) -> Transfer:
    local = at.astimezone(VIETNAM)
    return Transfer(
        date=local.date(),
        amount=amount,
        memo=memo,
        reference=normal_reference(reference),
        clock=f"{local:%H:%M:%S}",
        accounts=accounts_named(memo),
        payer=payer,
        payer_account=payer_account,
        made_at=min(at, clock.now()),
    )


def _receive(transfer: Transfer, *, key: str) -> Verdict:
    """A repeat also credits a line whose first call was cut short after recording it."""
    with bank_lock():
        if line := BankLine.objects.filter(calls__supplier=transfer.supplier, calls__key=key).first():
            verdict = repeat_of(line, transfer)
        else:
            [verdict] = recognise([transfer], BankLine.Source.WEBHOOK)
            [line] = record([verdict], BankLine.Source.WEBHOOK)
            WebhookCall.objects.create(supplier=transfer.supplier, key=key, line=line)
        # Another webhook may have worded the memo differently.
        is_reworded = line.supplier == transfer.supplier == "" and line.memo != transfer.memo
        if line.amount != transfer.amount or is_reworded:
            raise IDEMPOTENCY_CONFLICT(key=key)
    credit_if_matched(line.twin or line, by=None)
    return verdict
