from django.core.validators import RegexValidator, URLValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only

_ONE_LINE = RegexValidator(
    r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", _("Write it on one line."), inverse_match=True
)
_PHONE = RegexValidator(r"^\+?[0-9(][0-9 .()-]{3,}\Z", _("Write a phone number, such as 1900 0000."))
_COLOUR = RegexValidator(r"^#[0-9a-fA-F]{6}\Z", _("Write a colour as # and six hex digits, such as #0b7a5c."))


class Logo(models.Model):
    """Two PNG files that the portal drew from an upload. The upload itself is not kept."""

    digest = models.CharField(primary_key=True, max_length=32)
    picture = models.BinaryField()
    icon = models.BinaryField()
    """The picture on a white square, for a browser's tab and a phone's home screen."""

    class Meta:
        default_permissions = ()
        triggers = append_only()

    def __str__(self) -> str:
        return self.digest


class Profile(models.Model):
    """One version of the member's details. The newest is in use."""

    DETAILS = ("name", "address", "phone", "email", "website", "colour")

    name = models.CharField(_("name"), max_length=100, validators=[_ONE_LINE])
    address = models.CharField(_("address"), max_length=200, blank=True, validators=[_ONE_LINE])
    phone = models.CharField(_("hotline"), max_length=24, blank=True, validators=[_PHONE])
    email = models.EmailField(_("e-mail for customers' questions"), blank=True)
    website = models.CharField(
        _("website"), max_length=200, blank=True, validators=[URLValidator(["https", "http"])]
    )
    colour = models.CharField(_("brand colour"), max_length=7, blank=True, validators=[_COLOUR])
    logo = models.ForeignKey(Logo, models.PROTECT, null=True, blank=True, verbose_name=_("logo"))

    class Meta:
        verbose_name = verbose_name_plural = _("the member's details")
        default_permissions = ("change",)
        triggers = append_only()

    def __str__(self) -> str:
        return self.name

    @property
    def contacts(self) -> list[str]:
        return [each for each in (self.address, self.phone, self.email, self.website) if each]

    @property
    def dial(self) -> str:
        """The phone number as a `tel:` link takes it."""
        return "".join(each for each in self.phone if each in "+0123456789")

    @property
    def logo_url(self) -> str:
        return f"/brand/{self.logo_id}/picture.png" if self.logo_id else ""

    @property
    def icon_url(self) -> str:
        return f"/brand/{self.logo_id}/icon.png" if self.logo_id else ""

    @property
    def stylesheet_url(self) -> str:
        return f"/brand/{self.colour[1:].lower()}.css" if self.colour else ""
