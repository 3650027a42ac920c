from accounts.funding.models.debits import BankDebit, BankEntry, Payout
from accounts.funding.models.deposits import Adjustment, Deposit, DepositMove
from accounts.funding.models.statements import BankLine, BankStatement
from accounts.funding.models.withdrawals import PaymentList, Withdrawal, WithdrawalInstruction

__all__ = [
    "Adjustment",
    "BankDebit",
    "BankEntry",
    "BankLine",
    "BankStatement",
    "Deposit",
    "DepositMove",
    "PaymentList",
    "Payout",
    "Withdrawal",
    "WithdrawalInstruction",
]
