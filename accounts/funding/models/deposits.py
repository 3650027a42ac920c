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

    @property
    def owner(self) -> Account:
        """Who has the money now. `account` is who was first credited."""
        moves = list(self.moves.all())
        return moves[-1].account if moves else self.account


class DepositMove(models.Model):
    """A deposit taken from the wrong customer and given to the right one."""

    deposit = models.ForeignKey(Deposit, models.PROTECT, related_name="moves", verbose_name=_("deposit"))
    from_account = models.ForeignKey(Account, models.PROTECT, related_name="+", verbose_name=_("taken from"))
    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("given to"))
    reason = models.CharField(_("reason"), max_length=200)
    time = models.DateTimeField(_("time"))
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("approved by")
    )

    class Meta:
        ordering = ["id"]
        default_permissions = ["add"]
        constraints = [
            models.CheckConstraint(
                name="moved_to_another", condition=~models.Q(account=models.F("from_account"))
            )
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"#{self.pk}"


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
