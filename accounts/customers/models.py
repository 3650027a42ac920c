from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.core.encryption import EncryptedTextField


class Customer(models.Model):
    """The person or organisation, as distinct from the login and the account."""

    class Kind(models.TextChoices):
        INDIVIDUAL = "individual", _("Individual")
        ORGANIZATION = "organization", _("Organisation")

    class IdKind(models.TextChoices):
        CITIZEN_ID = "citizen_id", _("Citizen id")
        PASSPORT = "passport", _("Passport")
        BUSINESS_REGISTRATION = "business_registration", _("Business registration")

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.PROTECT, verbose_name=_("login"))
    kind = models.CharField(_("kind of customer"), max_length=12, choices=Kind)
    name = models.CharField(_("name"), max_length=200)
    id_kind = models.CharField(_("identity document"), max_length=21, choices=IdKind)
    id_number = models.CharField(_("identity number"), max_length=20)
    date_of_birth = models.DateField(_("date of birth"), null=True, blank=True)
    phone = models.CharField(_("phone"), max_length=20, blank=True)
    address = models.CharField(_("postal address"), max_length=300, blank=True, default="", db_default="")
    representative = models.CharField(
        _("legal representative"), max_length=200, blank=True, default="", db_default=""
    )

    class Meta:
        verbose_name = _("customer")
        verbose_name_plural = _("customers")
        constraints = [
            # One account a person (Art. 35.1). The number is unique whatever the kind of document, and can be
            # stored only in its normalised form.
            models.UniqueConstraint(name="one_customer_per_identity", fields=["id_number"]),
            models.CheckConstraint(
                name="identity_is_normalized", condition=models.Q(id_number__regex="^[0-9A-Z]{6,20}$")
            ),
        ]

    def __str__(self) -> str:
        return self.name


class Account(models.Model):
    """A customer's one trading account (Art. 35.1). Change it only inside `locking.locked`."""

    class Status(models.TextChoices):
        PENDING = "pending", _("Awaiting MXV")
        ACTIVE = "active", _("Active")
        RESTRICTED = "restricted", _("Restricted")
        FROZEN = "frozen", _("Frozen")
        CLOSED = "closed", _("Account closed")

    customer = models.OneToOneField(Customer, models.PROTECT, verbose_name=_("customer"))
    number = models.CharField(_("account number"), max_length=11, unique=True)
    status = models.CharField(_("status"), max_length=10, choices=Status)
    exchange_id = models.CharField(_("id at the exchange"), max_length=64, blank=True)
    cash = models.BigIntegerField(_("cash"), default=0, help_text=_("The sum of its postings in the ledger."))
    version = models.BigIntegerField(default=0, editable=False)
    """Rises by one with each announced change, so that a listener can tell when it has missed one."""
    opened_at = models.DateTimeField(_("opened"))
    opened_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("opened by")
    )
    moved_in = models.BooleanField(default=False, editable=False)
    """Opened by the customer import. Its opening balance may include any transfer up to that day."""
    fee_plans = models.JSONField(null=True, editable=False)
    """The first day, last day and id of each of its fee plans, kept here so that a fill needs no query."""

    changes: list[tuple[str, int]] | None = None
    """What the holder of the lock has announced so far; None when this object holds no lock."""
    appended: dict[Any, list[models.Model]]
    """Rows to insert as the lock ends. Accounts that are locked together share this dictionary."""

    class Meta:
        verbose_name = _("account")
        verbose_name_plural = _("accounts")
        constraints = [
            models.UniqueConstraint(
                name="one_account_per_exchange_id",
                fields=["exchange_id"],
                condition=~models.Q(exchange_id=""),
            ),
            models.CheckConstraint(  # Art. 37.3
                name="active_account_is_registered",
                condition=~models.Q(status__in=["active", "restricted"], exchange_id=""),
            ),
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def is_locked(self) -> bool:
        return self.changes is not None

    @property
    def is_proprietary(self) -> bool:
        return self.number[3] == "P"


class StandingChange(models.Model):
    """A change of an account's status: who made it, and why."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="standing_changes")
    before = models.CharField(_("status before"), max_length=10, choices=Account.Status)
    after = models.CharField(_("status after"), max_length=10, choices=Account.Status)
    reason = models.CharField(_("reason"), max_length=200)
    time = models.DateTimeField(_("time"))
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("staff")
    )

    class Meta:
        default_permissions = ()
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.account} {self.after}"


class BankAccount(models.Model):
    """Where a customer's withdrawals are paid. It is in the customer's own name."""

    customer = models.OneToOneField(Customer, models.PROTECT, related_name="bank_account")
    bank_name = models.CharField(_("bank"), max_length=100)
    number = models.CharField(_("bank account number"), max_length=34)

    def __str__(self) -> str:
        return f"{self.bank_name} {self.number}"


class DetailChange(models.Model):
    """One of a customer's details, as it was and as it became."""

    class Detail(models.TextChoices):
        NAME = "name", _("Full name")
        KIND = "kind", _("Kind of customer")
        ID_KIND = "id_kind", _("Identity document")
        ID_NUMBER = "id_number", _("Identity number")
        DATE_OF_BIRTH = "date_of_birth", _("Date of birth")
        REPRESENTATIVE = "representative", _("Legal representative")
        EMAIL = "email", _("E-mail")
        PHONE = "phone", _("Phone")
        ADDRESS = "address", _("Postal address")
        LANGUAGE = "language", _("Language of notices")

    account = models.ForeignKey(
        Account, models.PROTECT, related_name="detail_changes", verbose_name=_("account")
    )
    detail = models.CharField(_("field"), max_length=16, choices=Detail)
    before = models.CharField(_("before"), max_length=300, blank=True)
    after = models.CharField(_("after"), max_length=300, blank=True)
    reason = models.CharField(_("How it was verified"), max_length=200, blank=True)
    time = models.DateTimeField(_("time"))
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("who"))
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("approved by")
    )
    """Nobody, if the customer made the change."""

    class Meta:
        verbose_name = _("change of details")
        verbose_name_plural = _("changes of details")
        default_permissions = ["view"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"#{self.pk}"


class ContactCode(models.Model):
    """A code sent to a new e-mail address or phone number, by which the customer proves that it is theirs.

    Its times are the wall clock's.
    """

    class Status(models.TextChoices):
        QUEUED = "queued"
        SENT = "sent"
        FAILED = "failed"

    account = models.ForeignKey(Account, models.PROTECT, related_name="contact_codes")
    detail = models.CharField(max_length=16, choices=DetailChange.Detail)
    address = models.CharField(max_length=254)
    code = EncryptedTextField()
    time = models.DateTimeField()
    expires = models.DateTimeField()
    """Brought forward when the code is used, replaced, or guessed wrongly too often."""
    wrong_guesses = models.PositiveSmallIntegerField(default=0)
    status = models.CharField(max_length=8, choices=Status, default=Status.QUEUED)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.address


class Note(models.Model):
    """What staff have written down about an account. The customer never sees it."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="notes", verbose_name=_("account"))
    text = models.TextField(_("staff note"))
    time = models.DateTimeField(_("time"))
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("staff")
    )

    class Meta:
        verbose_name = _("staff note")
        verbose_name_plural = _("staff notes")
        default_permissions = ["add", "view"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"#{self.pk}"
