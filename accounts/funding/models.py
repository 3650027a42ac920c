import pgtrigger
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.customers.models import Account
from accounts.ledger.models import Book


class Deposit(models.Model):
    """A transfer to the member's bank, credited to a customer."""

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    amount = models.BigIntegerField(_("amount"))
    bank_reference = models.CharField(_("bank reference"), max_length=64, unique=True)
    time = models.DateTimeField(_("time"))
    confirmed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("confirmed by")
    )
    """Nobody, when the bank's webhook told of it."""

    class Meta:
        verbose_name = _("deposit")
        verbose_name_plural = _("deposits")
        constraints = [models.CheckConstraint(name="deposit_is_positive", condition=models.Q(amount__gt=0))]
        triggers = append_only()

    def __str__(self) -> str:
        return self.bank_reference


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

    class Finding(models.TextChoices):
        MATCHED = "matched", _("The memo names one account")
        NO_ACCOUNT = "no_account", _("No account number in the memo")
        UNKNOWN_ACCOUNT = "unknown_account", _("No account has the number in the memo")
        SEVERAL_ACCOUNTS = "several_accounts", _("Several account numbers in the memo")
        CLOSED_ACCOUNT = "closed_account", _("The account in the memo is closed")
        BEFORE_MOVE = "before_move", _("It may be in the balance that was moved in")
        DOUBTFUL = "doubtful", _("Resembles a transfer already recorded")
        BY_HAND = "by_hand", _("Already confirmed by hand")
        BY_WEBHOOK = "by_webhook", _("Already reported by the webhook")
        BY_STATEMENT = "by_statement", _("Already imported from a statement")

    source = models.CharField(_("source"), max_length=9, choices=Source)
    statement = models.ForeignKey(
        BankStatement, models.PROTECT, null=True, blank=True, verbose_name=_("bank statement")
    )
    date = models.DateField(_("date"), db_index=True)
    clock = models.CharField(_("time at the bank"), max_length=8, blank=True)
    amount = models.BigIntegerField(_("amount"))
    memo = models.TextField(_("memo"), blank=True)
    reference = models.CharField(_("bank reference"), max_length=64, blank=True, db_index=True)
    balance = models.BigIntegerField(_("balance at the bank"), null=True, blank=True)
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
                condition=models.Q(source="webhook"),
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


class Adjustment(models.Model):
    """A signed correction of a customer's cash."""

    class Against(models.TextChoices):
        BANK = Book.BANK.value, _("The bank: a transfer was recorded wrongly")
        MEMBER = Book.FEES_EARNED.value, _("The member's earnings: a refund or a charge")

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    amount = models.BigIntegerField(_("amount"))
    against = models.CharField(_("other side"), max_length=16, choices=Against)
    reason = models.CharField(_("reason"), max_length=200)
    time = models.DateTimeField(_("time"))
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("approved by")
    )

    class Meta:
        verbose_name = _("adjustment")
        verbose_name_plural = _("adjustments")
        constraints = [models.CheckConstraint(name="adjustment_moves_money", condition=~models.Q(amount=0))]
        triggers = append_only()

    def __str__(self) -> str:
        return f"#{self.pk}"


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


class Withdrawal(models.Model):
    """Held when asked for, then paid or released exactly once. A paid one is listed once, and may return."""

    class Status(models.TextChoices):
        HELD = "held", _("Held")
        PAID = "paid", _("Paid")
        RELEASED = "released", _("Released")
        RETURNED = "returned", _("Returned")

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
