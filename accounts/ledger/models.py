import pgtrigger
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.customers.models import Account


def _balanced(entry_id: str) -> pgtrigger.Trigger:
    """Checked at commit, when all of an entry's postings are in."""
    return pgtrigger.Trigger(
        name="balanced",
        when=pgtrigger.After,
        operation=pgtrigger.Insert,
        timing=pgtrigger.Deferred,
        func=f"""
            IF (SELECT sum(amount) FROM ledger_posting WHERE entry_id = {entry_id}) IS DISTINCT FROM 0 THEN
                RAISE check_violation USING MESSAGE = 'Ledger entry ' || {entry_id} || ' does not balance';
            END IF;
            RETURN NULL;
        """,
    )


class Book(models.TextChoices):
    """The chart of accounts."""

    CUSTOMER = "customer", _("Owed to customers")
    BANK = "bank", _("Customer money at the bank")
    CLEARING = "clearing", _("Profit and loss to settle with MXV")
    FEES_OWED = "fees_owed", _("Fees owed to MXV")
    FEES_EARNED = "fees_earned", _("Fees earned")
    TAXES_OWED = "taxes_owed", _("Taxes and charges owed")
    MXV = "mxv", _("Customer money at MXV")
    RESERVE = "reserve", _("Settlement-risk reserve at MXV")
    CAPITAL = "capital", _("The member's own money put in")
    BANK_INCOME = "bank_income", _("Bank interest less charges")
    COMMISSION = "commission", _("Introducers' commission")
    INTRODUCERS = "introducers", _("Owed to introducers")
    TAX_WITHHELD = "tax_withheld", _("Tax withheld from introducers")


class Entry(models.Model):
    """One movement of money. A mistake is mended by another entry, never by a change."""

    class Kind(models.TextChoices):
        DEPOSIT = "deposit", _("Deposit")
        WITHDRAWAL = "withdrawal", _("Withdrawal")
        FEES = "fees", _("Fees")
        REALIZED_PNL = "realized_pnl", _("Realised P&L")
        TAXES = "taxes", _("Taxes")
        DELIVERY = "delivery", _("Delivery")
        MOVED_IN = "moved_in", _("Balance moved in")
        ADJUSTMENT = "adjustment", _("Adjustment")
        RETURNED = "returned", _("Withdrawal returned")
        TRANSFER = "transfer", _("The member's transfer")
        DEPOSIT_MOVED = "deposit_moved", _("Deposit moved")
        BANK_ENTRY = "bank_entry", _("The member's money at the bank")
        CHARGE = "charge", _("Monthly charge")
        COMMISSION = "commission", _("Commission")
        COMMISSION_PAID = "commission_paid", _("Commission paid")

    kind = models.CharField(_("kind"), max_length=16, choices=Kind)
    source = models.CharField(_("source"), max_length=64)
    """What caused it. With the kind it is unique, so that nothing is posted twice."""
    time = models.DateTimeField(_("time"))
    book_date = models.DateField(_("trade date"))

    class Meta:
        verbose_name = _("ledger entry")
        verbose_name_plural = _("ledger entries")
        constraints = [models.UniqueConstraint(name="posted_once", fields=["kind", "source"])]
        indexes = [models.Index(name="entries_by_day", fields=["book_date"])]
        triggers = [*append_only(), _balanced("NEW.id")]

    def __str__(self) -> str:
        return f"{self.kind} {self.source}"


class Posting(models.Model):
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="postings")
    book = models.CharField(_("book"), max_length=16, choices=Book)
    account = models.ForeignKey(Account, models.PROTECT, null=True, blank=True, verbose_name=_("account"))
    amount = models.BigIntegerField(_("amount"))
    """VND. A credit is positive and a debit negative, so a customer's postings add up to their cash."""

    class Meta:
        verbose_name = _("posting")
        verbose_name_plural = _("postings")
        constraints = [
            models.CheckConstraint(name="posting_moves_money", condition=~models.Q(amount=0)),
            models.CheckConstraint(
                name="only_customer_postings_name_an_account",
                condition=models.Q(book="customer", account__isnull=False)
                | (~models.Q(book="customer") & models.Q(account__isnull=True)),
            ),
        ]
        triggers = [*append_only(), _balanced("NEW.entry_id")]

    def __str__(self) -> str:
        return f"{self.book} {self.amount:+}"
