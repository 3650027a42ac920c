import pgtrigger
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.customers.models import Account


class PaymentList(models.Model):
    """A batch of approved withdrawals, for the bank to pay."""

    time = models.DateTimeField(_("time"))
    made_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("made by")
    )

    class Meta:
        verbose_name = _("payment list")
        verbose_name_plural = _("payment lists")
        triggers = append_only()

    def __str__(self) -> str:
        return f"#{self.pk}"


class PaymentTemplate(models.Model):
    """The bank's workbook for bulk payments. The newest is in use; an empty one means the portal's layout."""

    name = models.CharField(_("file"), max_length=200, blank=True)
    content = models.BinaryField()
    time = models.DateTimeField(_("time"))
    uploaded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("uploaded by")
    )

    class Meta:
        default_permissions = ()
        triggers = append_only()

    def __str__(self) -> str:
        return self.name


class Withdrawal(models.Model):
    """Held when asked for, then paid or released exactly once. A paid one is listed once, and may return."""

    class Status(models.TextChoices):
        HELD = "held", _("Held")
        PAID = "paid", _("Paid")
        RELEASED = "released", _("Released")
        RETURNED = "returned", _("Returned")

    APPROVED = (Status.PAID, Status.RETURNED)

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    amount = models.BigIntegerField(_("amount"))
    idempotency_key = models.CharField(max_length=64)
    bank_name = models.CharField(_("bank"), max_length=100)
    bank_account_number = models.CharField(_("bank account number"), max_length=34)
    status = models.CharField(_("status"), max_length=8, choices=Status, default=Status.HELD)
    time = models.DateTimeField(_("time"))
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
    payment_list = models.ForeignKey(
        PaymentList,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="withdrawals",
        verbose_name=_("payment list"),
    )

    class Meta:
        verbose_name = _("withdrawal")
        verbose_name_plural = _("withdrawals")
        constraints = [
            models.CheckConstraint(name="withdrawal_is_positive", condition=models.Q(amount__gt=0)),
            models.UniqueConstraint(name="one_withdrawal_per_key", fields=["account", "idempotency_key"]),
        ]
        indexes = [
            models.Index(name="held_withdrawals", fields=["account"], condition=models.Q(status="held"))
        ]
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="decided_once",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition(
                    "OLD.status <> 'held' AND NOT (OLD.status = 'paid' AND ("
                    "NEW.status = 'returned' AND "
                    "to_jsonb(OLD) - 'status' - 'reason' = to_jsonb(NEW) - 'status' - 'reason' "
                    "OR OLD.payment_list_id IS NULL AND "
                    "to_jsonb(OLD) - 'payment_list_id' = to_jsonb(NEW) - 'payment_list_id'))"
                ),
            ),
        ]

    def __str__(self) -> str:
        return f"#{self.pk}"


class WithdrawalInstruction(models.Model):
    """The customer's instruction for a withdrawal that staff entered."""

    class Channel(models.TextChoices):
        PHONE = "phone", _("By phone")
        IN_PERSON = "in_person", _("In person")
        LETTER = "letter", _("By signed letter")
        EMAIL = "email", _("By e-mail")

    withdrawal = models.OneToOneField(
        Withdrawal, models.PROTECT, related_name="instruction", verbose_name=_("withdrawal")
    )
    channel = models.CharField(_("instruction given"), max_length=10, choices=Channel)
    evidence = models.CharField(_("record of the instruction"), max_length=200)
    entered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("entered by")
    )

    class Meta:
        default_permissions = ()
        triggers = append_only()

    def __str__(self) -> str:
        return self.evidence
