"""Products that staff have added to the shipped ones."""

from datetime import date, time
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.days import day_end
from accounts.core.db.triggers import append_only
from accounts.core.money import spell
from trading.markets import contracts, shipped
from trading.markets.models.base import OPTIONAL
from trading.markets.models.overrides import CLOCK_TIME, Holiday, TradingHours
from trading.markets.products import Expiry, Product
from trading.markets.schedule import sessions
from trading.markets.schedule.calendars import WEEKDAYS, Calendar
from trading.markets.schedule.dates import DateRules, counted_back

_CODE = RegexValidator(
    rf"^(?!.*[{contracts.MONTH_LETTERS}][0-9]{{2}}\Z)(?![A-Z]{{3}}D[0-9]{{2}}\Z)[A-Z][A-Z0-9]+\Z",
    _("Use 2 to 8 capitals and digits, with no contract month at the end."),
)
_UNIT = RegexValidator(r"^[^\W\d_]+\Z", _("Use letters only."))
_WINTER_AND_SUMMER = (date(2025, 1, 15), date(2025, 7, 16))


def _amount(places: int) -> dict[str, Any]:
    least = MinValueValidator(Decimal(1).scaleb(-places))
    return {"max_digits": 8 + places, "decimal_places": places, "validators": [least]}


def _count(label: Any, most: int, least: int = 0, **options: Any) -> Any:
    validators = [MinValueValidator(least), MaxValueValidator(most)]
    return models.PositiveSmallIntegerField(label, validators=validators, **options)


class ProductSpec(models.Model):
    """A product's specification. A later row with the same code corrects an earlier one."""

    GROUPS = {
        "agriculture": _("Agriculture"),
        "materials": _("Industrial materials"),
        "metals": _("Metals"),
        "energy": _("Energy"),
    }
    CURRENCIES = {
        "USD": "USD",
        "USc": _("US cents"),
        **{code: code for code in ("JPY", "MYR", "CNY", "EUR", "GBP", "SGD")},
    }
    ZONES = {
        zone: zone.replace("_", " ")
        for zone in (
            *("America/Chicago", "America/New_York", "Europe/London", "Europe/Paris", "Asia/Tokyo"),
            *("Asia/Singapore", "Asia/Kuala_Lumpur", "Asia/Shanghai", "Asia/Ho_Chi_Minh"),
        )
    }
    CALENDARS = {name: label for name, label in Holiday.CALENDARS.items() if name != "Vietnam"}
    SETTLEMENTS = {
        "delivery": _("By delivery"),
        "cash": _("In cash"),
        "trade": _("By a closing trade, with no delivery"),
    }

    code = models.CharField(_("product code"), max_length=8, validators=[_CODE])
    name_vi = models.CharField(_("name in Vietnamese"), max_length=60)
    name_en = models.CharField(_("name in English"), max_length=60)
    group = models.CharField(_("product group"), max_length=12, choices=GROUPS)
    venue = models.CharField(_("listing exchange"), max_length=20)
    listed_from = models.DateField(_("traded from"))
    source = models.CharField(_("source"), max_length=200)

    size = models.DecimalField(_("size of a lot"), **_amount(2))
    size_unit = models.CharField(_("unit of the size"), max_length=8, validators=[_UNIT])
    quoted_in = models.CharField(_("price of one unit is in"), max_length=3, choices=CURRENCIES)
    tick_size = models.DecimalField(_("price step"), **_amount(5))
    sample_price = models.DecimalField(_("a recent price"), **_amount(5))
    months = models.CharField(_("listed months"), max_length=60)

    zone = models.CharField(_("time zone of the venue"), max_length=32, choices=ZONES)
    calendar = models.CharField(_("holidays of"), max_length=9, choices=CALENDARS)
    sessions = models.CharField(_("sessions"), max_length=120)

    date_rule = models.CharField(_("first notice and last trading day"), max_length=20, blank=True)
    """The name of a shipped rule. Without one, the next six fields give the rule."""
    last_months = _count(_("last trading: months before the contract month"), 3, **OPTIONAL)
    last_day = _count(_("last trading: from this day of the month"), 28, 1, **OPTIONAL)
    last_back = _count(_("last trading: business days before that"), 20, **OPTIONAL)
    notice_months = _count(_("first notice: months before the contract month"), 3, **OPTIONAL)
    notice_day = _count(_("first notice: from this day of the month"), 28, 1, **OPTIONAL)
    notice_back = _count(_("first notice: business days before that"), 20, **OPTIONAL)

    settlement = models.CharField(_("final settlement"), max_length=8, choices=SETTLEMENTS)
    long_weekdays = _count(_("long positions close: weekdays before first notice"), 30)
    short_weekdays = _count(_("short positions close: weekdays before last trading"), 30)
    close_out_time = models.CharField(_("at this time in Vietnam"), max_length=5, validators=[CLOCK_TIME])
    grades_vi = models.CharField(_("grades, in Vietnamese"), max_length=200, blank=True)
    grades_en = models.CharField(_("grades, in English"), max_length=200, blank=True)

    class Meta:
        verbose_name = _("product")
        verbose_name_plural = _("products")
        triggers = append_only()

    def __str__(self) -> str:
        return self.code

    @classmethod
    def own_fields(cls) -> "list[models.Field[Any, Any]]":
        return [each for each in cls._meta.fields if not each.primary_key]

    def product(self) -> Product:
        calendar, (months, daily_code) = Calendar(self.calendar), contracts.read_months(self.months)
        return Product(
            code=self.code,
            name_vi=self.name_vi,
            name_en=self.name_en,
            group=self.group,
            venue=self.venue,
            size=Decimal(spell(self.size)),
            size_unit=self.size_unit,
            quote_unit=f"{self.quoted_in}/{self.size_unit}",
            tick_size=Decimal(spell(self.tick_size)),
            months=months,
            daily_code=daily_code,
            hours=sessions.Hours(calendar, self.zone, tuple(sessions.split(self.sessions))),
            dates=DateRules(**self._steps() | {"calendar": calendar}),
            expiry=Expiry(
                is_deliverable=self.settlement == "delivery",
                is_cash_settled=self.settlement == "cash",
                long_weekdays=self.long_weekdays,
                short_weekdays=self.short_weekdays,
                time=time.fromisoformat(self.close_out_time),
                grades_vi=self.grades_vi,
                grades_en=self.grades_en,
            ),
            listings=[(date.min, False), (self.listed_from, True)],
            source=self.source,
            sample_price=Decimal(spell(self.sample_price)),
        )

    def check_terms(self) -> None:
        """Check the fields against each other, once each is valid by itself."""
        try:
            contracts.read_months(self.months)
        except ValueError:
            text = _("Write the month letters and how many are listed, such as HKNUZ 10, within 15 years.")
            raise ValidationError({"months": text}) from None
        if self.date_rule and self.date_rule not in shipped.date_rules():
            raise ValidationError({"date_rule": _("There is no %(code)s.") % {"code": self.date_rule}})
        if self.sample_price % self.tick_size:
            raise ValidationError({"sample_price": _("It must be a multiple of the price step.")})
        try:
            TradingHours(sessions=self.sessions).clean()
        except ValidationError as error:
            raise ValidationError({"sessions": error.messages}) from None
        product = self.product()
        hours = sessions.Hours(WEEKDAYS, self.zone, product.hours.sessions)
        if any(sessions.sessions_of(hours, day)[-1].closes > day_end(day) for day in _WINTER_AND_SUMMER):
            raise ValidationError({"sessions": _("A trade date must end by 06:00 the next day in Vietnam.")})
        if product.tick_value % Decimal("0.00000001"):
            raise ValidationError({"tick_size": _("A tick's value can have 8 decimals at most.")})
        if not product.daily_code:
            self._check_dates(product)

    def _check_dates(self, product: Product) -> None:
        if not product.dates.last_trading or not (self.date_rule or self.last_months is not None):
            raise ValidationError({"date_rule": _("Choose a rule, or give your own last trading day.")})
        listed = contracts.listed_on(product, self.listed_from)
        if late := next((each for each in listed if each.first_notice > each.last_trading), None):
            text = _("The first notice of %(contract)s would come after its last trading day.")
            raise ValidationError({"date_rule": text % {"contract": late.code}})

    def _steps(self) -> dict[str, Any]:
        if self.date_rule:
            return shipped.date_rules()[self.date_rule]
        notice = (self.notice_months, self.notice_day, self.notice_back)
        return {
            "last_trading": counted_back(self.last_months, self.last_day, self.last_back),
            "first_notice": ["last_trading"] if notice == (None,) * 3 else counted_back(*notice),
        }
