from accounts.funding.models.debits import BankDebit, BankEntry, Payout
from accounts.funding.models.deposits import Adjustment, Deposit, DepositMove
from accounts.funding.models.statements import BankLine, BankStatement, Supplier, WebhookCall
from accounts.funding.models.withdrawals import (
    PaymentList,
    PaymentTemplate,
    Withdrawal,
    WithdrawalInstruction,
)

__all__ = [
    "Adjustment",
    "BankDebit",
    "BankEntry",
    "BankLine",
    "BankStatement",
    "Deposit",
    "DepositMove",
    "PaymentList",
    "PaymentTemplate",
    "Payout",
    "Supplier",
    "WebhookCall",
    "Withdrawal",
    "WithdrawalInstruction",
]
