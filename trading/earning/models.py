from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.introducers.models import Introducer


class Scope(models.TextChoices):
    ALL = "all"
    PRODUCT = "product"
    INTRODUCER = "introducer"


class OfADay(models.Model):
    """A figure of a trade date that has closed. It can be worked out again from the ledger and the fills."""

    day = models.DateField()
    scope = models.CharField(max_length=10, choices=Scope)
    key = models.CharField(max_length=20, blank=True)
    """A product's code or an introducer's id. Empty for the whole, and for customers who are nobody's."""

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.day} {self.scope} {self.key}".strip()


class DayTotal(OfADay):
    """`trading.earning.figures.Figures` says what each column means."""

    lots = models.BigIntegerField()
    fees = models.BigIntegerField()
    fees_owed = models.BigIntegerField()
    charges = models.BigIntegerField()
    charges_owed = models.BigIntegerField()
    adjustments = models.BigIntegerField()
    commission = models.BigIntegerField()
    deposits = models.BigIntegerField()
    withdrawals = models.BigIntegerField()
    new_customers = models.IntegerField()

    class Meta:
        default_permissions = ("view",)
        constraints = [models.UniqueConstraint(name="summed_once", fields=["scope", "key", "day"])]
        indexes = [models.Index(name="totals_by_day", fields=["day"])]


class ActiveCount(OfADay):
    """The number of customers who traded on `day`, and last before that on `previous`.

    A period's customers are those of its rows whose `previous` lies before it, so each is counted once.
    """

    previous = models.DateField()
    """`date.min` for those who had never traded."""
    customers = models.IntegerField()

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(name="counted_once", fields=["scope", "key", "day", "previous"])
        ]
        indexes = [models.Index(name="active_by_day", fields=["day"])]


class Commission(models.Model):
    """An introducer's statement of one month."""

    introducer = models.ForeignKey(
        Introducer, models.PROTECT, db_index=False, related_name="commissions", verbose_name=_("introducer")
    )
    month = models.DateField(_("month"))
    lots = models.IntegerField(_("lots"))
    net_fees = models.BigIntegerField(_("net fees"))
    percent = models.DecimalField(_("share of net fees, in percent"), max_digits=5, decimal_places=2)
    brought_forward = models.BigIntegerField(_("brought forward"))
    """Zero, or what earlier months left under zero, as when a trade was cancelled after it was paid for."""
    carried_forward = models.BigIntegerField(_("carried forward"))
    amount = models.BigIntegerField(_("commission"))
    tax = models.BigIntegerField(_("tax withheld"))
    posted_on = models.DateField(_("posted on"))

    class Meta:
        verbose_name = _("commission statement")
        verbose_name_plural = _("commission statements")
        constraints = [models.UniqueConstraint(name="one_commission_a_month", fields=["introducer", "month"])]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.introducer} {self.month:%m/%Y}"

    @property
    def payable(self) -> int:
        return self.amount - self.tax


class CommissionPayment(models.Model):
    commission = models.OneToOneField(Commission, models.PROTECT, related_name="payment")
    bank_reference = models.CharField(_("bank reference"), max_length=64)
    time = models.DateTimeField(_("time"))
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("approved by")
    )

    class Meta:
        default_permissions = ("add",)
        triggers = append_only()

    def __str__(self) -> str:
        return self.bank_reference
