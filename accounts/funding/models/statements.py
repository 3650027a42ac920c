import pgtrigger
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.customers.models import Account
from accounts.funding.models.deposits import Deposit


class BankStatement(models.Model):
    """An uploaded file. It is a draft until it is imported, and then it is kept as evidence."""

    name = models.CharField(_("file"), max_length=200)
    content = models.BinaryField()
    uploaded_at = models.DateTimeField()
    uploaded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("uploaded by")
    )
    imported_at = models.DateTimeField(_("imported"), null=True, blank=True)
    report = models.JSONField(default=dict)
    """What became of each line, as `reports.Report` stores it."""
    first_day = models.DateField(_("first day"), null=True, blank=True)
    last_day = models.DateField(_("last day"), null=True, blank=True, db_index=True)
    closing_balance = models.BigIntegerField(_("balance at the bank"), null=True, blank=True)

    class Meta:
        verbose_name = _("bank statement")
        verbose_name_plural = _("bank statements")
        triggers = [
            pgtrigger.Protect(
                name="kept", operation=pgtrigger.Delete, condition=pgtrigger.Q(old__imported_at__isnull=False)
            )
        ]

    def __str__(self) -> str:
        return self.name


class Supplier(models.TextChoices):
    """A service that watches the member's bank account and reports each transfer."""

    SEPAY = "sepay", "SePay"
    CASSO = "casso", "Casso"


class BankLine(models.Model):
    """Money in, as a statement or the webhook first told of it. Write it only inside `bank_lock`."""

    class Source(models.TextChoices):
        STATEMENT = "statement", _("Bank statement")
        WEBHOOK = "webhook", _("Webhook")

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        CREDITED = "credited", _("Credited")
        KNOWN = "known", _("Already known")
        SET_ASIDE = "set_aside", _("Set aside")
        BOOKED = "booked", _("Booked as the member's")

    class Finding(models.TextChoices):
        MATCHED = "matched", _("The memo names one account")
        NO_ACCOUNT = "no_account", _("No account number in the memo")
        UNKNOWN_ACCOUNT = "unknown_account", _("No account has the number in the memo")
        SEVERAL_ACCOUNTS = "several_accounts", _("Several account numbers in the memo")
        CLOSED_ACCOUNT = "closed_account", _("The account in the memo is closed")
        BEFORE_MOVE = "before_move", _("It may be in the balance that was moved in")
        OTHER_PAYER = "other_payer", _("The payer is not the holder of the account in the memo")
        UNSURE_NUMBER = "unsure_number", _("The account number may lack a digit")
        RETURNED = "returned", _("It looks like a payment that came back")
        REVERSED = "reversed", _("The bank took it back")
        BATCH = "batch", _("Several transfers in one amount")
        DOUBTFUL = "doubtful", _("Resembles a transfer already recorded")
        BY_HAND = "by_hand", _("Already confirmed by hand")
        BY_WEBHOOK = "by_webhook", _("Already reported by the webhook")
        BY_STATEMENT = "by_statement", _("Already imported from a statement")

    source = models.CharField(_("source"), max_length=9, choices=Source)
    supplier = models.CharField(_("reported by"), max_length=8, choices=Supplier, blank=True, db_default="")
    """The first to report it. Empty for a statement, and for the webhook in the portal's own format."""
    statement = models.ForeignKey(
        BankStatement, models.PROTECT, null=True, blank=True, verbose_name=_("bank statement")
    )
    date = models.DateField(_("date"), db_index=True)
    clock = models.CharField(_("time at the bank"), max_length=8, blank=True)
    amount = models.BigIntegerField(_("amount"))
    memo = models.TextField(_("memo"), blank=True)
    reference = models.CharField(_("bank reference"), max_length=64, blank=True, db_index=True)
    balance = models.BigIntegerField(_("balance at the bank"), null=True, blank=True)
    payer = models.TextField(_("payer"), blank=True)
    payer_account = models.TextField(_("payer's bank account"), blank=True)
    time = models.DateTimeField(_("recorded"))
    finding = models.CharField(_("finding"), max_length=16, choices=Finding)
    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.WAITING)
    account = models.ForeignKey(Account, models.PROTECT, null=True, blank=True, verbose_name=_("account"))
    """Whose it is, or while it waits, whose the memo says it is."""
    deposit = models.OneToOneField(Deposit, models.PROTECT, null=True, blank=True, related_name="line")
    twin = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="echo")
    """The other source's earlier line for the same transfer."""
    resembles = models.CharField(_("resembles"), max_length=64, blank=True)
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
        verbose_name = _("bank line")
        verbose_name_plural = _("bank lines")
        constraints = [
            models.CheckConstraint(name="bank_line_is_positive", condition=models.Q(amount__gt=0)),
            models.CheckConstraint(
                name="credited_line_has_a_deposit", condition=~models.Q(status="credited", deposit=None)
            ),
            models.UniqueConstraint(
                name="one_line_per_webhook_reference",
                fields=["reference"],
                condition=models.Q(source="webhook", supplier=""),
            ),
        ]
        indexes = [
            models.Index(name="waiting_bank_lines", fields=["id"], condition=models.Q(status="waiting"))
        ]
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="credited_once",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__status__in=["credited", "known"]),
            ),
        ]

    def __str__(self) -> str:
        return self.reference or f"#{self.pk}"

    @property
    def is_open(self) -> bool:
        """A line that was set aside can still be credited, when its owner turns up."""
        return self.status in (self.Status.WAITING, self.Status.SET_ASIDE)


class WebhookCall(models.Model):
    """A webhook's report of a transfer. Several webhooks may report one, and it still has one line."""

    supplier = models.CharField(max_length=8, choices=Supplier, blank=True)
    key = models.CharField(max_length=64)
    """The sender's own id for the transfer, by which a repeat is known."""
    line = models.ForeignKey(BankLine, models.PROTECT, related_name="calls")

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(name="one_call_per_key", fields=["supplier", "key"]),
            models.UniqueConstraint(name="one_call_per_line_and_supplier", fields=["supplier", "line"]),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.get_supplier_display()} {self.key}".strip()
