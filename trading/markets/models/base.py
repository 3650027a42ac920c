from decimal import Decimal
from typing import Any, ClassVar

import pgtrigger
from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only

EXACT: dict[str, Any] = {"max_digits": 14, "decimal_places": 4, "validators": [MinValueValidator(0)]}
POSITIVE: dict[str, Any] = EXACT | {"validators": [MinValueValidator(Decimal("0.0001"))]}
OPTIONAL: dict[str, Any] = {"null": True, "blank": True}


class Decision(models.Model):
    """New rows for one table of the rulebook. They take effect only once the decision is confirmed."""

    reference = models.CharField(_("reference"), max_length=200)
    table = models.CharField(_("changes"), max_length=16)
    effective_from = models.DateField(_("in force from"))
    rows = models.JSONField(encoder=DjangoJSONEncoder)
    entered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("entered by")
    )
    confirmed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("confirmed by"), **OPTIONAL
    )
    confirmed_at = models.DateTimeField(_("confirmed"), **OPTIONAL)

    class Meta:
        verbose_name = _("decision")
        verbose_name_plural = _("decisions")
        triggers = [
            pgtrigger.Protect(
                name="confirmed_once",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Q(old__confirmed_at__isnull=False),
            )
        ]

    def __str__(self) -> str:
        return self.reference


class Dated(models.Model):
    """History is never rewritten: a later row for the same subject and date corrects an earlier one."""

    SUBJECT: ClassVar[tuple[str, ...]] = ("product",)
    """The fields that say what the row is about."""

    effective_from = models.DateField(_("in force from"))
    source = models.CharField(_("source"), max_length=200)

    class Meta:
        abstract = True
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.effective_from)

    @classmethod
    def own_fields(cls) -> "list[models.Field[Any, Any]]":
        return [each for each in cls._meta.fields if each.name not in ("id", "effective_from", "source")]


class ConfirmationWaiver(models.Model):
    """A product from before an upgrade, which trades on while its figures await confirmation."""

    product = models.CharField(max_length=8, unique=True)

    class Meta:
        default_permissions = ()
        triggers = append_only()

    def __str__(self) -> str:
        return self.product
