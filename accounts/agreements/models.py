from hashlib import sha256

import pgtrigger
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account


class Agreement(models.Model):
    """One version of a text that customers accept. It is a draft until it is published, and then final."""

    class Kind(models.TextChoices):
        CONTRACT = "contract", _("Entrustment contract")
        PRIVACY = "privacy", _("Privacy notice")

    kind = models.CharField(_("kind"), max_length=8, choices=Kind)
    version = models.PositiveIntegerField(_("Version"), null=True)
    text_vi = models.TextField()
    text_en = models.TextField(blank=True)
    member = models.CharField(_("member"), max_length=250, blank=True)
    """The member's name and code when it was published."""
    published_at = models.DateTimeField(_("published"), null=True)
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("staff")
    )

    class Meta:
        verbose_name = _("contract or privacy notice")
        verbose_name_plural = _("contract and privacy notice")
        default_permissions = ["add", "view"]
        constraints = [models.UniqueConstraint(name="one_text_per_version", fields=["kind", "version"])]
        triggers = [
            pgtrigger.Protect(
                name="published_is_final",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Q(old__version__isnull=False),
            )
        ]

    def __str__(self) -> str:
        told = {"kind": self.get_kind_display(), "version": self.version}
        return (_("%(kind)s, version %(version)s") if self.version else _("%(kind)s, draft")) % told

    @property
    def file_name(self) -> str:
        return f"{self.kind}-{self.version or 'draft'}.pdf"

    def language_for(self, wanted: str) -> str:
        """The language in which a reader gets it: English is optional."""
        return "en" if wanted.startswith("en") and self.text_en else "vi"

    def text(self, language: str) -> str:
        return self.text_en if self.language_for(language) == "en" else self.text_vi

    def digest(self, language: str) -> str:
        return sha256(self.text(language).encode()).hexdigest()


class Acceptance(models.Model):
    """Who accepted which text, when and how. It never changes once it has an account."""

    class Method(models.TextChoices):
        APPLICATION = "application", _("Box ticked on the application form")
        SCREEN = "screen", _("Box ticked after signing in")
        API = "api", _("Sent by an app with the customer's token")
        PAPER = "paper", _("Signed on paper")

    agreement = models.ForeignKey(Agreement, models.PROTECT, verbose_name=_("contract or privacy notice"))
    account = models.ForeignKey(Account, models.PROTECT, null=True, verbose_name=_("account"))
    application = models.ForeignKey(
        "onboarding.Application", models.PROTECT, null=True, related_name="acceptances"
    )
    name = models.CharField(_("name"), max_length=200)
    id_number = models.CharField(_("identity number"), max_length=20)
    language = models.CharField(_("language"), max_length=2, choices=settings.LANGUAGES)
    method = models.CharField(_("method"), max_length=11, choices=Method)
    time = models.DateTimeField(_("time"))
    address = models.CharField(_("network address"), max_length=50, blank=True)
    device = models.CharField(_("device"), max_length=100, blank=True)
    signed_on = models.DateField(_("signed on"), null=True)
    reference = models.CharField(_("where the paper is kept"), max_length=200, blank=True)
    recorded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("staff")
    )

    class Meta:
        verbose_name = _("acceptance")
        verbose_name_plural = _("acceptances")
        default_permissions = ["add", "view"]
        constraints = [models.UniqueConstraint(name="accepted_once", fields=["account", "agreement"])]
        triggers = [
            pgtrigger.Protect(
                name="kept_for_customers",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Q(old__account__isnull=False),
            )
        ]

    def __str__(self) -> str:
        return str(self.agreement)

    @property
    def digest(self) -> str:
        return self.agreement.digest(self.language)
