"""What a bank sends."""

from datetime import datetime
from pathlib import Path

from accounts.customers.models import Account
from accounts.funding.bank import importing, webhook

SAMPLES = Path(__file__).parents[1] / "accounts/funding/samples"
BANKS = ["acb.xlsx", "bidv.xls", "mb.csv", "techcombank.xlsx", "vietcombank.xlsx"]
HEADER = "Ngày,Ghi có,Nội dung,Số tham chiếu,Số dư,Ghi nợ"


def sample(name):
    return (SAMPLES / name).read_bytes()


def payers(world):
    """The three accounts that the samples name."""
    accounts = [world.customer(cash=0) for _ in range(3)]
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


def reported(reference, amount=500, memo="NOP KQ 999C0000001"):
    at = datetime.fromisoformat("2025-05-20T09:00+07:00")
    return webhook.receive_transfer(
        reference=reference, bank_account="0000000001", amount=amount, memo=memo, at=at
    )
