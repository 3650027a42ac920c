import secrets

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.core.spans import NO_END, Span
from accounts.customers.models import Account

CODE_LENGTH = 8


def new_code() -> str:
    """Without the letters and digits that are mistaken for each other."""
    return "".join(secrets.choice("ABCDEFGHJKMNPQRSTUVWXYZ23456789") for _ in range(CODE_LENGTH))


class Introducer(models.Model):
    class Kind(models.TextChoices):
        STAFF = "staff", _("Member of staff")
        OUTSIDER = "outsider", _("Outside introducer")
        BROKER = "broker", _("Brokerage member")

    kind = models.CharField(_("kind"), max_length=8, choices=Kind)
    name = models.CharField(_("name"), max_length=200)
    code = models.CharField(_("referral code"), max_length=CODE_LENGTH, unique=True, default=new_code)
    login = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, verbose_name=_("login")
    )
    """With it, a person sees their own customers. A brokerage member's logins all do."""
    broker = models.OneToOneField(
        "controls.Broker", models.PROTECT, null=True, blank=True, verbose_name=_("brokerage member")
    )
    tax_code = models.CharField(_("tax code"), max_length=20, blank=True)
    bank_name = models.CharField(_("bank"), max_length=100, blank=True)
    bank_account_number = models.CharField(_("bank account number"), max_length=34, blank=True)
    is_active = models.BooleanField(_("takes new customers"), default=True)
    time = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("introducer")
        verbose_name_plural = _("introducers")
        constraints = [
            models.CheckConstraint(
                name="only_a_brokerage_member_names_one",
                condition=models.Q(kind="broker", broker__isnull=False, login=None)
                | (~models.Q(kind="broker") & models.Q(broker=None)),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def link(self) -> str:
        return f"{settings.PUBLIC_URL}/apply?ref={self.code}"


class Share(models.Model):
    """What an introducer gets from a month on. Of two rows for one month, the later counts."""

    introducer = models.ForeignKey(Introducer, models.PROTECT, related_name="shares")
    month = models.DateField(_("month"))
    percent = models.DecimalField(_("share of net fees, in percent"), max_digits=5, decimal_places=2)
    tax_percent = models.DecimalField(_("tax withheld, in percent"), max_digits=5, decimal_places=2)
    tax_threshold = models.BigIntegerField(_("withheld from a commission of"), default=0)

    class Meta:
        default_permissions = ()
        constraints = [
            models.CheckConstraint(
                name="shares_are_percentages",
                condition=models.Q(percent__range=(0, 100), tax_percent__range=(0, 100)),
            )
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.introducer} {self.month}"


class Introduction(Span):
    """The trade dates on which an account is an introducer's. Those that have ended never change."""

    account = models.ForeignKey(
        Account, models.PROTECT, related_name="introductions", verbose_name=_("account")
    )
    introducer = models.ForeignKey(
        Introducer, models.PROTECT, related_name="introductions", verbose_name=_("introducer")
    )

    class Meta:
        verbose_name = _("introduced customer")
        verbose_name_plural = _("introduced customers")
        constraints = [
            models.UniqueConstraint(
                name="one_introducer_at_a_time", fields=["account"], condition=models.Q(last_day=NO_END)
            )
        ]

    def __str__(self) -> str:
        return f"{self.account} · {self.introducer}"


class Referral(models.Model):
    """An application that came by an introducer's link."""

    application = models.OneToOneField("onboarding.Application", models.CASCADE, related_name="referral")
    introducer = models.ForeignKey(Introducer, models.PROTECT, related_name="referrals")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.introducer)
