"""What staff enter over the shipped calendars, hours and listings."""

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from trading.markets.models.base import OPTIONAL, Dated
from trading.markets.schedule import sessions

CLOCK_TIME = RegexValidator(r"^([01][0-9]|2[0-3]):[0-5][0-9]\Z", _("Write the time as 12:30."))


class Holiday(Dated):
    SUBJECT = ("calendar", "day")
    CALENDARS = {
        "US": _("United States"),
        "UK": _("United Kingdom"),
        "Japan": _("Japan"),
        "Singapore": _("Singapore"),
        "Malaysia": _("Malaysia"),
        "Vietnam": _("Vietnam"),
    }

    calendar = models.CharField(_("calendar"), max_length=9, choices=CALENDARS)
    day = models.DateField(_("date"))
    is_holiday = models.BooleanField(_("is a holiday"))

    class Meta(Dated.Meta):
        verbose_name = _("holiday")
        verbose_name_plural = _("holidays")

    def clean(self) -> None:
        if not self.is_holiday and self.day.weekday() > 4 and self.calendar != "Vietnam":
            raise ValidationError(_("A venue cannot have a trade date at a weekend."))


class ContractDate(Dated):
    SUBJECT = ("contract", "kind")
    KINDS = {
        "first_notice": _("First notice"),
        "last_trading": _("Last trading"),
        "registration": _("Delivery registration"),
        "long": _("Deadline for long positions"),
        "short": _("Deadline for short positions"),
    }

    contract = models.CharField(_("contract"), max_length=16)
    kind = models.CharField(_("kind"), max_length=12, choices=KINDS)
    day = models.DateField(_("date"))

    class Meta(Dated.Meta):
        verbose_name = _("contract date")
        verbose_name_plural = _("contract dates")


class TradingHours(Dated):
    product = models.CharField(_("product"), max_length=8)
    sessions = models.CharField(
        _("sessions"),
        max_length=120,
        help_text=_(
            "In the venue's time, such as: eve 19:00-07:45, 08:30-13:20. “eve” opens the day before."
        ),
    )
    effective_until = models.DateField(_("in force until"), **OPTIONAL)

    class Meta(Dated.Meta):
        verbose_name = _("trading hours")
        verbose_name_plural = _("trading hours")

    def clean(self) -> None:
        if not sessions.are_in_order(sessions.split(self.sessions)):
            raise ValidationError(
                _("Write sessions as 08:30-13:20, in order, with commas between and no overlap.")
            )
        if self.effective_until and self.effective_until < self.effective_from:
            raise ValidationError(_("The last day is before the first."))


class LastDayCutOff(Dated):
    product = models.CharField(_("product"), max_length=8)
    time = models.CharField(
        _("trading stops on the last day at"),
        max_length=5,
        validators=[CLOCK_TIME],
        help_text=_("In the venue's time, such as 12:30."),
    )

    class Meta(Dated.Meta):
        verbose_name = _("last-day cut-off")
        verbose_name_plural = _("last-day cut-offs")


class Listing(Dated):
    product = models.CharField(_("product"), max_length=8)
    is_traded = models.BooleanField(_("is traded"))

    class Meta(Dated.Meta):
        verbose_name = _("listing")
        verbose_name_plural = _("listings")
