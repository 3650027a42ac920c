from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.customers.models import Account


class Broker(models.Model):
    """A brokerage member of MXV, which opens accounts here for its own customers (Art. 35.3)."""

    code = models.CharField(_("member code"), max_length=10, unique=True)
    name = models.CharField(_("name"), max_length=200)
    contract_number = models.CharField(_("contract number"), max_length=50, default="")
    contract_from = models.DateField(_("contract starts"), null=True)
    """Forms require it. Only a member that was added before contracts were recorded has none."""
    contract_until = models.DateField(_("contract's last day"), null=True, blank=True)

    class Meta:
        verbose_name = _("brokerage member")
        verbose_name_plural = _("brokerage members")

    def __str__(self) -> str:
        return f"{self.code} {self.name}"

    def clean(self) -> None:
        if self.contract_from and self.contract_until and self.contract_until < self.contract_from:
            raise ValidationError({"contract_until": _("The contract cannot end before it starts.")})


class Agent(models.Model):
    """A login of a brokerage member. The accounts that it opens are that member's, so it never moves."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.PROTECT, verbose_name=_("login"))
    broker = models.ForeignKey(Broker, models.PROTECT, verbose_name=_("brokerage member"))

    class Meta:
        verbose_name = _("brokerage member's login")
        verbose_name_plural = _("brokerage members' logins")
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.user)

    def clean(self) -> None:
        if self.pk is None and Account.objects.filter(opened_by=self.user_id or 0).exists():
            raise ValidationError(
                _("This login has opened the member's own customers' accounts. Make a new one.")
            )
