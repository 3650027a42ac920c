import pgtrigger
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.customers.models import Account
from accounts.funding.models.statements import BankLine, BankStatement
from accounts.funding.models.withdrawals import Withdrawal


class BankDebit(models.Model):
    """Money out, or a reversal, as a statement first told of it. Write it only inside `bank_lock`."""

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        PAIRED = "paired", _("Paired with a withdrawal")
        BOOKED = "booked", _("Booked as the member's")
        SET_ASIDE = "set_aside", _("Set aside")

    class Finding(models.TextChoices):
        PAYS = "pays_withdrawal", _("It pays an approved withdrawal")
        PAID_TWICE = "paid_twice", _("That withdrawal was paid twice")
        NOT_APPROVED = "not_approved", _("That withdrawal was not approved")
        OTHER_AMOUNT = "other_amount", _("That withdrawal is for another amount")
        OTHER_PAYEE = "other_payee", _("The payee is not the withdrawal's customer")
        NO_WITHDRAWAL = "no_withdrawal", _("No withdrawal matches it")
        CHARGE = "charge", _("A charge of the bank")
        CREDIT_REVERSED = "credit_reversed", _("The bank took a credit back")
        DEBIT_REVERSED = "debit_reversed", _("The bank gave a debit back")

    statement = models.ForeignKey(BankStatement, models.PROTECT, verbose_name=_("bank statement"))
    date = models.DateField(_("date"), db_index=True)
    clock = models.CharField(_("time at the bank"), max_length=8, blank=True)
    amount = models.BigIntegerField(_("amount"))
    """Negative where the bank gave a debit back."""
    memo = models.TextField(_("memo"), blank=True)
    reference = models.CharField(_("bank reference"), max_length=64, blank=True)
    balance = models.BigIntegerField(_("balance at the bank"), null=True, blank=True)
    payee = models.TextField(_("payee"), blank=True)
    payee_account = models.TextField(_("payee's bank account"), blank=True)
    withdrawal_number = models.PositiveIntegerField(null=True, blank=True, db_index=True)
    """The one that its memo quotes, which may not exist."""
    finding = models.CharField(_("finding"), max_length=16, choices=Finding)
    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.WAITING)
    decided_at = models.DateTimeField(_("decided"), null=True, blank=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("decided by"),
    )
    reason = models.CharField(_("reason"), max_length=200, blank=True)

    class Meta:
        verbose_name = _("bank debit")
        verbose_name_plural = _("bank debits")
        constraints = [models.CheckConstraint(name="bank_debit_moves_money", condition=~models.Q(amount=0))]
        indexes = [
            models.Index(name="waiting_bank_debits", fields=["id"], condition=models.Q(status="waiting"))
        ]
        triggers = [pgtrigger.Protect(name="kept", operation=pgtrigger.Delete)]

    def __str__(self) -> str:
        return self.reference or f"#{self.pk}"

    @property
    def is_open(self) -> bool:
        return self.status in (self.Status.WAITING, self.Status.SET_ASIDE)


class Payout(models.Model):
    """That the bank has paid a withdrawal. One debit may pay a whole payment list."""

    withdrawal = models.OneToOneField(Withdrawal, models.PROTECT)
    debit = models.ForeignKey(BankDebit, models.PROTECT, related_name="payouts")

    class Meta:
        default_permissions = ()
        triggers = append_only()

    def __str__(self) -> str:
        return f"#{self.pk}"


class BankEntry(models.Model):
    """Money at the bank that is the member's own."""

    class Kind(models.TextChoices):
        INTEREST = "interest", _("Interest from the bank")
        CHARGE = "charge", _("A charge of the bank")
        OWN_MONEY = "own_money", _("The member's own money put in")
        COVER = "cover", _("Deficit covered by the member")

    WITHOUT_ACCOUNT = (Kind.INTEREST, Kind.CHARGE, Kind.OWN_MONEY)

    kind = models.CharField(_("kind"), max_length=9, choices=Kind)
    amount = models.BigIntegerField(_("amount"))
    account = models.ForeignKey(Account, models.PROTECT, null=True, blank=True, verbose_name=_("account"))
    """Whose deficit it covers."""
    line = models.OneToOneField(BankLine, models.PROTECT, null=True, blank=True, related_name="+")
    debit = models.OneToOneField(BankDebit, models.PROTECT, null=True, blank=True, related_name="+")
    reason = models.CharField(_("reason"), max_length=200)
    time = models.DateTimeField(_("time"))
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("approved by")
    )

    class Meta:
        verbose_name = _("bank entry")
        verbose_name_plural = _("bank entries")
        constraints = [
            models.CheckConstraint(name="bank_entry_is_positive", condition=models.Q(amount__gt=0))
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"#{self.pk}"
