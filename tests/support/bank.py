"""What a bank sends."""

from datetime import datetime
from pathlib import Path
from uuid import uuid4

from accounts.controls import proposals
from accounts.customers.models import Account
from accounts.funding.bank import importing, webhook
from accounts.users.models import User
from trading.treasury import withdrawals

SAMPLES = Path(__file__).parents[1] / "accounts/funding/samples"
BANKS = ["acb.xlsx", "bidv.xls", "mb.csv", "techcombank.xlsx", "vietcombank.xlsx"]
HOLDERS = ["Nguyễn Văn Mẫu", "Công ty TNHH Mẫu", "Tống Văn Thử", "Phạm Thị Hồ Sơ"]
HEADER = "Ngày,Ghi có,Nội dung,Số tham chiếu,Số dư,Ghi nợ"


def sample(name):
    return (SAMPLES / name).read_bytes()


def payers(world, names=("", "", "")):
    """The accounts that the samples name."""
    accounts = [world.customer(cash=0, name=name) for name in names]
    for prefix in ("999X", "999C"):  # In two steps, since one of them may already have another's number.
        for serial, account in enumerate(accounts, 1):
            account.number = f"{prefix}{serial:07}"
            account.save(update_fields=["number"])
    return accounts


def cash():
    return list(Account.objects.order_by("number").values_list("cash", flat=True))


def statement(*rows, header=HEADER):
    return "\n".join([header, *rows]).encode()


def imported(world, data):
    draft = importing.upload_statement(name="statement", data=data, by=world.staff)
    return importing.import_statement(statement_id=draft.id, by=world.staff)


def outcomes(world, *rows):
    return [item.outcome for item in imported(world, statement(*rows)).lines]


def reported(reference, amount=500, memo="NOP KQ 999C0000001", **more):
    at = datetime.fromisoformat("2025-05-20T09:00+07:00")
    return webhook.receive_transfer(
        reference=reference, bank_account="0000000001", amount=amount, memo=memo, at=at, **more
    )


def approved(proposal):
    second = User.objects.get_or_create(username="second")[0]
    return proposals.approve(proposal_id=proposal.id, by=second)


def paid_out(world, account, amount):
    """An approved withdrawal."""
    held = withdrawals.request_withdrawal(account_id=account.id, amount=amount, idempotency_key=uuid4().hex)
    return withdrawals.pay_withdrawal(withdrawal_id=held.id, by=world.staff)
