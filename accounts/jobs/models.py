from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core import exact_json
from accounts.core.encryption import EncryptedBinaryField


class Job(models.Model):
    """One call of a function in the worker, on behalf of a login. Its times follow the wall clock."""

    class Status(models.TextChoices):
        QUEUED = "queued", _("Waiting to start")
        RUNNING = "running", _("Under way")
        DONE = "done", _("Done")
        REFUSED = "refused", _("Refused")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    ACTIVE = (Status.QUEUED, Status.RUNNING)

    work = models.CharField(max_length=200)
    """The function's dotted name. It takes the job, and returns a `Result`."""
    arguments = models.JSONField(encoder=exact_json.Encoder, decoder=exact_json.Decoder)
    in_steps = models.BooleanField()
    """It runs outside a transaction, so it must be safe to repeat from any point."""
    key = models.CharField(max_length=64)
    """A digest of what is asked, so that a double click starts one job."""
    title = models.TextField()
    language = models.CharField(max_length=8)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    rights = models.JSONField()
    """What its author was allowed when it was asked for. Its result may show all of that."""

    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(_("time"))
    changed_at = models.DateTimeField()
    """When it took its present status."""
    heartbeat_at = models.DateTimeField(null=True, blank=True)

    message = models.TextField(blank=True)
    url = models.TextField(blank=True)
    html = models.TextField(blank=True)
    file_name = models.TextField(blank=True)
    file = EncryptedBinaryField(default=b"")
    """An account's file holds its identity documents."""

    class Meta:
        default_permissions = ()
        indexes = [models.Index(name="jobs_by_status", fields=["status", "changed_at"])]
        constraints = [
            models.UniqueConstraint(
                name="one_active_job_per_request",
                fields=["by", "key"],
                condition=models.Q(status__in=["queued", "running"]),
            )
        ]

    def __str__(self) -> str:
        return f"#{self.pk}"

    @property
    def is_active(self) -> bool:
        return self.status in self.ACTIVE

    @property
    def percent(self) -> int | None:
        """None while the work has nothing to count."""
        return self.done * 100 // self.total if self.total else None
