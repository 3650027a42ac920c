from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.customers.models import Account, Customer


class PositionLimit(models.Model):
    """A limit beyond the rulebook's standard one, or an approved exception for one account.

    Of the rows in force for a scope and product, an account's own wins, then one for its kind of
    customer, then the latest.
    """

    class Scope(models.TextChoices):
        ACCOUNT = "account", _("Each account")
        MEMBER = "member", _("All accounts together")

    scope = models.CharField(_("applies to"), max_length=7, choices=Scope)
    account = models.ForeignKey(
        Account,
        models.PROTECT,
        null=True,
        blank=True,
        verbose_name=_("account"),
        help_text=_("For an exception. Empty for every account."),
    )
    customer_kind = models.CharField(
        _("kind of customer"), max_length=12, choices=Customer.Kind, blank=True, default=""
    )
    product = models.CharField(
        _("product"), max_length=8, blank=True, help_text=_("Empty for all products together.")
    )
    lots = models.PositiveIntegerField(
        _("lots"), null=True, blank=True, help_text=_("Empty to lift the limit.")
    )
    effective_from = models.DateField(_("in force from"))
    effective_until = models.DateField(_("in force until"), null=True, blank=True)
    reason = models.CharField(_("reason"), max_length=200)
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("approved by")
    )

    class Meta:
        verbose_name = _("position limit")
        verbose_name_plural = _("position limits")
        constraints = [
            models.CheckConstraint(
                name="member_limit_names_no_account",
                condition=models.Q(scope="account") | models.Q(account=None),
                violation_error_message=_("A limit on all accounts together names no account."),
            ),
            models.CheckConstraint(
                name="kind_only_for_every_account",
                condition=models.Q(customer_kind="") | models.Q(scope="account", account=None),
                violation_error_message=_(
                    "A limit for a kind of customer applies to each account, and names none."
                ),
            ),
            models.CheckConstraint(
                name="limit_ends_after_it_starts",
                condition=models.Q(effective_until__gte=models.F("effective_from")),
                violation_error_message=_("The last day is before the first."),
            ),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return self.reason
