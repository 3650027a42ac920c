from django.conf import settings
from django.db import models

from accounts.core import exact_json


class Upload(models.Model):
    """A file that staff have sent, kept while they look over its preview."""

    purpose = models.CharField(max_length=24)
    content = models.BinaryField()
    options = models.JSONField(encoder=exact_json.Encoder, decoder=exact_json.Decoder)
    """What was typed beside the file, such as its trade date."""
    uploaded_at = models.DateTimeField()
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    is_used = models.BooleanField(default=False)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"#{self.pk}"
