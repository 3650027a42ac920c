from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.encryption import EncryptedBinaryField
from accounts.customers.models import Account, Customer


class Application(models.Model):
    """An application for an account. Change it only inside `same_identity.hold`."""

    class Status(models.TextChoices):
        SUBMITTED = "submitted", _("Awaiting review")
        ASKED = "asked", _("Awaiting the applicant")
        BEHIND = "behind", _("Behind another application")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined")

    LIVE = (Status.SUBMITTED, Status.ASKED)

    key = models.CharField(max_length=64)
    """A digest of the form as it was sent, so that a double tap or a reload applies once."""
    status = models.CharField(_("status"), max_length=10, choices=Status)
    kind = models.CharField(_("kind of customer"), max_length=12, choices=Customer.Kind)
    name = models.CharField(_("name"), max_length=200)
    id_kind = models.CharField(_("identity document"), max_length=21, choices=Customer.IdKind)
    id_number = models.CharField(_("identity number"), max_length=20, db_index=True)
    date_of_birth = models.DateField(_("date of birth"), null=True, blank=True)
    representative = models.CharField(_("legal representative"), max_length=200, blank=True)
    address = models.CharField(_("postal address"), max_length=300)
    email = models.EmailField(_("e-mail"))
    phone = models.CharField(_("phone"), max_length=20)
    language = models.CharField(_("language"), max_length=2, choices=settings.LANGUAGES)
    bank_name = models.CharField(_("bank"), max_length=100)
    bank_account_number = models.CharField(_("bank account number"), max_length=34)
    bank_holder = models.CharField(_("account holder"), max_length=200)
    password_hash = models.CharField(max_length=128, blank=True)
    """Emptied once the application is approved or declined."""
    disclosure_version = models.CharField(_("risk disclosure accepted"), max_length=20)
    submitted_at = models.DateTimeField(_("submitted"))
    decided_at = models.DateTimeField(_("decided"), null=True, blank=True)
    documents_kept_until = models.DateTimeField(_("documents kept until"), null=True, blank=True)
    documents_erased_at = models.DateTimeField(_("documents erased"), null=True, blank=True)
    account = models.OneToOneField(Account, models.PROTECT, null=True, blank=True, verbose_name=_("account"))

    class Meta:
        verbose_name = _("application")
        verbose_name_plural = _("applications")
        constraints = [
            models.UniqueConstraint(
                name="one_live_application_per_identity",
                fields=["id_number"],
                condition=models.Q(status__in=["submitted", "asked"]),
            ),
            models.CheckConstraint(
                name="applicant_identity_is_normalized",
                condition=models.Q(id_number__regex="^[0-9A-Z]{6,20}$"),
            ),
            models.CheckConstraint(
                name="approved_application_has_account",
                condition=models.Q(status="approved") ^ models.Q(account=None),
            ),
        ]

    def __str__(self) -> str:
        return self.name


class Document(models.Model):
    class Kind(models.TextChoices):
        FRONT = "front", _("Identity document or business registration")
        BACK = "back", _("Back of the citizen id")
        PORTRAIT = "portrait", _("Photo of the applicant or representative")
        OTHER = "other", _("Other document")

    application = models.ForeignKey(Application, models.PROTECT, related_name="documents")
    kind = models.CharField(_("document"), max_length=10, choices=Kind)
    extension = models.CharField(max_length=3)
    """Found from the content. The sender's file name and stated type are never kept."""
    content = EncryptedBinaryField()
    time = models.DateTimeField(_("time"))

    def __str__(self) -> str:
        return f"application-{self.application_id}-{self.kind}-{self.id}.{self.extension}"


class Step(models.Model):
    """One event in an application's history, and the outbox of the mail that tells of it."""

    class Kind(models.TextChoices):
        SUBMITTED = "submitted", _("Application received")
        ASKED = "asked", _("More information needed")
        ANSWERED = "answered", _("Answer received")
        APPROVED = "approved", _("Application approved")
        DECLINED = "declined", _("Application declined")

    application = models.ForeignKey(Application, models.PROTECT, related_name="steps")
    kind = models.CharField(_("step"), max_length=10, choices=Kind)
    text = models.TextField(_("message"), blank=True)
    time = models.DateTimeField(_("time"))
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("staff")
    )
    mail_due_at = models.DateTimeField(null=True, db_index=True)
    """On the wall clock. None once the mail has gone."""
    mail_attempts = models.PositiveSmallIntegerField(default=0)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.get_kind_display()


class Move(models.Model):
    """The files of one customer import. It is a draft until `moved_at` is set."""

    customers = models.BinaryField()
    positions = models.BinaryField(null=True)
    uploaded_at = models.DateTimeField()
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    moved_at = models.DateTimeField(null=True)

    class Meta:
        default_permissions = ["add"]

    def __str__(self) -> str:
        return str(self.id)


class Arrival(models.Model):
    """What an account was imported with.

    A later import uses it to tell a repeated line from a changed one.
    """

    account = models.OneToOneField(Account, models.PROTECT, related_name="arrival")
    move = models.ForeignKey(Move, models.PROTECT)
    cash = models.BigIntegerField()
    positions = models.JSONField(default=list)
    """Sorted triples of contract, signed lots and price."""

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.account)
