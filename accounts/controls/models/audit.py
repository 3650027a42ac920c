from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.customers.models import Account


class AuditEvent(models.Model):
    """A row's change, written by the triggers of this app's migrations, or an act, written by `audit`."""

    class Subject(models.TextChoices):
        ACT = "act", _("Act of staff")
        ACCOUNT = "account", _("Account")
        CUSTOMER = "customer", _("Customer")
        BANK_ACCOUNT = "bank_account", _("Bank account")
        LOGIN = "login", _("Login")
        SECOND_FACTOR = "second_factor", _("Two-step verification")
        GRANT = "grant", _("A login's role or permission")
        GROUP = "group", _("Group")
        BROKER = "broker", _("Brokerage member")
        WITHDRAWAL = "withdrawal", _("Withdrawal")
        PROPOSAL = "proposal", _("Proposal")
        SIGN_IN = "sign_in", _("Sign-in")
        DOCUMENT = "document", _("Identity document")
        PRICES = "prices", _("Pushed prices")

    class Verb(models.TextChoices):
        INSERT = "insert", _("Added")
        UPDATE = "update", _("Changed")
        DELETE = "delete", _("Removed")
        BEGUN = "begun", _("Begun")
        DONE = "done", _("Done")
        REFUSED = "refused", _("Refused")
        DOWNLOADED = "downloaded", _("Downloaded")
        VIEWED = "viewed", _("Viewed")
        RECEIVED = "received", _("Received")

    time = models.DateTimeField(_("time"), db_index=True)
    # No constraint on either, so that writing an event takes no lock on a login or an account.
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.DO_NOTHING,
        null=True,
        db_constraint=False,
        related_name="+",
        verbose_name=_("who"),
    )
    """Nobody, for a command, a background role or a statement typed into the database."""
    account = models.ForeignKey(
        Account, models.DO_NOTHING, null=True, db_constraint=False, verbose_name=_("account")
    )
    subject = models.CharField(_("kind"), max_length=16, choices=Subject)
    row = models.BigIntegerField(null=True)
    """The id of what changed.

    A bank account goes by its customer's, a document by its application's, and a grant, factor, sign-in or
    pushed price by its login's.
    """
    name = models.TextField()
    verb = models.CharField(_("what"), max_length=10, choices=Verb)
    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)
    labels = models.JSONField(default=dict, db_default={})
    """An act's English labels, translated when read: by field, and by `field=value` for a choice."""

    class Meta:
        verbose_name = _("audit event")
        verbose_name_plural = _("audit trail")
        indexes = [models.Index(name="audit_by_row", fields=["subject", "row"])]
        triggers = append_only()

    def __str__(self) -> str:
        return f"#{self.pk}"
