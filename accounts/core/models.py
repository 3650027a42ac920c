from django.db import models


class ClockOffset(models.Model):
    """How far the sandbox's business clock is ahead of the wall clock. One row at most."""

    offset = models.DurationField()

    class Meta:
        constraints = [models.CheckConstraint(name="one_clock", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return str(self.offset)
