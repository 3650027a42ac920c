import pgtrigger
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.core.spans import NO_END, Span
from accounts.customers.models import Account


class FeePlan(models.Model):
    """Fees for a group of accounts, or for one. Where it has no rate, the standard fee applies."""

    name = models.CharField(_("name"), max_length=80, unique=True)
    time = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("fee plan")
        verbose_name_plural = _("fee plans")
        triggers = append_only()

    def __str__(self) -> str:
        return self.name


class PlanRate(models.Model):
    """A fee, or a discount on the standard fee. Of two rows for one product and date, the later counts."""

    plan = models.ForeignKey(FeePlan, models.PROTECT, related_name="rates")
    product = models.CharField(_("product"), max_length=8, blank=True)
    """Empty for every product that has no rate of its own in the plan."""
    effective_from = models.DateField(_("in force from"))
    fee = models.BigIntegerField(_("fee for a lot and side"), null=True, blank=True)
    discount_percent = models.DecimalField(
        _("discount, in percent"), max_digits=5, decimal_places=2, null=True, blank=True
    )
    told_up_to = models.BigIntegerField(null=True, default=0)
    """The id of the last account that has been told of it; null once all have."""

    class Meta:
        default_permissions = ()
        constraints = [
            models.CheckConstraint(
                name="rate_is_a_fee_or_a_discount",
                condition=models.Q(fee__isnull=False, fee__gte=0, discount_percent=None)
                | models.Q(fee=None, discount_percent__isnull=False, discount_percent__range=(0, 100)),
            )
        ]
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="as_approved", exclude=["told_up_to"]),
        ]

    def __str__(self) -> str:
        return f"{self.plan} {self.effective_from}"


class PlanMembership(Span):
    """An account's time on a plan. `Account.fee_plans` is a copy of its rows."""

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    plan = models.ForeignKey(FeePlan, models.PROTECT, related_name="memberships", verbose_name=_("fee plan"))

    class Meta:
        verbose_name = _("account on a fee plan")
        verbose_name_plural = _("accounts on fee plans")
        constraints = [
            models.UniqueConstraint(
                name="one_plan_at_a_time", fields=["account"], condition=models.Q(last_day=NO_END)
            )
        ]

    def __str__(self) -> str:
        return f"{self.account} · {self.plan}"


class MonthlyCharge(models.Model):
    """Something that is paid for by the month, such as market data."""

    name = models.CharField(_("name"), max_length=80, unique=True)
    time = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("monthly charge")
        verbose_name_plural = _("monthly charges")
        triggers = append_only()

    def __str__(self) -> str:
        return self.name


class ChargePrice(models.Model):
    """From a month on. Of two rows for one month, the later counts."""

    charge = models.ForeignKey(MonthlyCharge, models.PROTECT, related_name="prices")
    month = models.DateField(_("month"))
    amount = models.BigIntegerField(_("amount"))
    owed = models.BigIntegerField(_("of which owed to MXV"))

    class Meta:
        default_permissions = ()
        constraints = [
            models.CheckConstraint(
                name="charge_price_is_positive", condition=models.Q(amount__gt=0, owed__gte=0)
            )
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.charge} {self.month}"


class Subscription(Span):
    """The account pays in full for each month that this touches."""

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    charge = models.ForeignKey(
        MonthlyCharge, models.PROTECT, related_name="subscriptions", verbose_name=_("monthly charge")
    )
    due_on = models.DateField(db_index=True)
    """The trade date on which its next month is charged, unless it has ended by then."""

    class Meta:
        verbose_name = _("subscription")
        verbose_name_plural = _("subscriptions")
        constraints = [
            models.UniqueConstraint(
                name="subscribed_once", fields=["account", "charge"], condition=models.Q(last_day=NO_END)
            )
        ]

    def __str__(self) -> str:
        return f"{self.account} · {self.charge}"


class PostedCharge(models.Model):
    """One month of a charge, taken from an account."""

    account = models.ForeignKey(Account, models.PROTECT, db_index=False, verbose_name=_("account"))
    charge = models.ForeignKey(MonthlyCharge, models.PROTECT, verbose_name=_("monthly charge"))
    month = models.DateField(_("month"))
    amount = models.BigIntegerField(_("amount"))
    owed = models.BigIntegerField(_("of which owed to MXV"))
    posted_on = models.DateField(_("posted on"))

    class Meta:
        verbose_name = _("charge posted")
        verbose_name_plural = _("charges posted")
        constraints = [
            models.UniqueConstraint(name="charged_once_a_month", fields=["account", "charge", "month"])
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.charge} {self.month:%m/%Y}"
