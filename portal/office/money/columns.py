"""Columns of deposits and withdrawals."""

from operator import attrgetter

from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.controls import waits
from accounts.controls.models import WithdrawalWait
from accounts.customers import banks
from accounts.funding.models import Deposit, Withdrawal, WithdrawalInstruction
from portal.office.ui import cells
from portal.office.ui.columns import own_page
from portal.office.ui.tables import Column, Facts, Table, buttons, fields

DEPOSIT = fields(Deposit, "amount", "bank_reference", "time", "confirmed_by")


def _decisions(withdrawal: Withdrawal) -> str:
    def button(text: object, name: str, style: str = "") -> str:
        return cells.button(text, reverse(f"admin:{name}", args=[withdrawal.id]), style)

    if withdrawal.status == Withdrawal.Status.PAID:
        return button(_("Returned by the bank"), "return")
    if withdrawal.status != Withdrawal.Status.HELD:
        return ""
    is_proposed = withdrawal.proposal_set.filter(status="waiting").exists()
    pay = cells.badge(_("Awaiting approval"), "info") if is_proposed else button(_("Pay"), "pay", "primary")
    return format_html("{}{}", pay, button(_("Release"), "release"))


PAYMENT = [
    own_page(_("withdrawal")),
    *fields(Withdrawal, "amount", "status", "time"),
    Column(
        _("pay to"),
        lambda row: cells.two_lines(row.bank_account_number, row.bank_name),
        exported=[
            (_("bank account number"), attrgetter("bank_account_number")),
            (_("bank"), attrgetter("bank_name")),
        ],
    ),
]
WITHDRAWAL = [*PAYMENT, buttons("funding.change_withdrawal", _decisions)]
PAYEE = [
    Column(_("account"), cells.account),
    Column(_("bank account"), lambda row: row.customer.bank_account),
    Column(
        _("bank's BIN"), lambda row: (bank := banks.find(row.customer.bank_account.bank_name)) and bank.bin
    ),
]


def recent_changes(account_id: int) -> list[Table]:
    """The changes for which the account's withdrawals wait, and who has checked them. Empty if none."""
    rows = list(waits.unexpired(account_id).select_related("checked_by"))
    shown = fields(WithdrawalWait, "cause", "time", "until", "checked_by", "check_note")
    return [Table(_("Recent changes that delay withdrawals"), shown, rows)] if rows else []


def instruction(withdrawal: Withdrawal) -> list[Facts]:
    """Empty unless staff entered the withdrawal."""
    shown = fields(WithdrawalInstruction, "channel", "evidence", "entered_by")
    given = WithdrawalInstruction.objects.filter(withdrawal=withdrawal)
    return [Facts(_("The customer's instruction"), shown, each) for each in given]
