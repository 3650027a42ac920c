"""The dated figures. `trading.markets.figures` says what each means."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from trading.markets.models.base import EXACT, OPTIONAL, POSITIVE, Dated

_PERCENT = EXACT | {"validators": [MinValueValidator(0), MaxValueValidator(100)]}
_ONE_OR_MORE = [MinValueValidator(1)]


class InitialMargin(Dated):
    product = models.CharField(_("product"), max_length=8)
    amount = models.DecimalField(_("per lot, in the product's currency"), **POSITIVE)

    class Meta(Dated.Meta):
        verbose_name = _("initial margin")
        verbose_name_plural = _("initial margins")


class TradingFee(Dated):
    product = models.CharField(_("product"), max_length=8)
    total = models.PositiveIntegerField(_("fee"))
    exchange = models.PositiveIntegerField(_("of which owed to MXV"))

    class Meta(Dated.Meta):
        verbose_name = _("fee")
        verbose_name_plural = _("fees")


class TaxRate(Dated):
    SUBJECT = ()

    per_lot = models.PositiveIntegerField(_("dong per lot"))
    fee_percent = models.DecimalField(_("percent of the fee"), **_PERCENT)
    value_percent = models.DecimalField(_("percent of the contract's value"), **_PERCENT)

    class Meta(Dated.Meta):
        verbose_name = _("taxes and charges")
        verbose_name_plural = _("taxes and charges")


class PriceLimit(Dated):
    KINDS = {
        "none": _("No limit"),
        "amount": _("In the quote unit"),
        "percent": _("Percent of the settlement price"),
        "expanding": _("In the quote unit, expanding from day to day"),
        "stages": _("Percent, widened after a notice and a pause"),
        "halt": _("Percent, lifted after a halt"),
        "cooling": _("Percent, lifted after cooling off"),
        "levels": _("Percent, in three levels"),
        "dynamic": _("Dynamic, with no daily band"),
    }
    EXEMPTIONS = {
        "delivery": _("From two business days before the contract month"),
        "current_month": _("In the contract month"),
        "last_day": _("On the last trading day"),
    }

    product = models.CharField(_("product"), max_length=8)
    kind = models.CharField(_("kind"), max_length=9, choices=KINDS)
    size = models.DecimalField(_("limit"), **EXACT)
    second = models.DecimalField(_("expanded limit"), **POSITIVE, **OPTIONAL)
    third = models.DecimalField(_("third level"), **POSITIVE, **OPTIONAL)
    exemption = models.CharField(_("lifted"), max_length=16, choices=EXEMPTIONS, blank=True)
    group = models.CharField(_("expands with"), max_length=16, blank=True)

    class Meta(Dated.Meta):
        verbose_name = _("price limit")
        verbose_name_plural = _("price limits")

    def clean(self) -> None:
        needed = {"none": 0, "expanding": 2, "stages": 2, "levels": 3}.get(self.kind, 1)
        sizes = [size or 0 for size in (self.size, self.second, self.third)[:needed]]
        if sizes != sorted(set(sizes) - {0}):
            raise ValidationError(
                _("This kind of limit needs %(count)d figures above zero, each wider than the last.")
                % {"count": needed}
            )


class CurrencyRate(Dated):
    SUBJECT = ("currency",)

    currency = models.CharField(_("currency"), max_length=3)
    conversion = models.DecimalField(_("conversion rate"), **POSITIVE)
    profit = models.DecimalField(_("payment rate for a profit"), **POSITIVE)
    loss = models.DecimalField(_("payment rate for a loss"), **POSITIVE)

    class Meta(Dated.Meta):
        verbose_name = _("exchange rate")
        verbose_name_plural = _("exchange rates")


class RiskPolicy(Dated):
    SUBJECT = ()

    individual_factor = models.DecimalField(_("factor for individuals"), **POSITIVE)
    organization_factor = models.DecimalField(_("factor for organisations"), **POSITIVE)
    warning_percent = models.DecimalField(_("Warning level"), **EXACT)
    call_percent = models.DecimalField(_("Call level"), **EXACT)
    cancel_percent = models.DecimalField(_("Cancel level"), **EXACT)
    liquidate_percent = models.DecimalField(_("Liquidation level"), **EXACT)
    grace_minutes = models.PositiveSmallIntegerField(_("minutes before a forced close"))
    closes_in_a_row = models.PositiveSmallIntegerField(
        _("day closes under the call level"), validators=_ONE_OR_MORE
    )
    closes_by_itself = models.BooleanField(_("forced closes need no risk officer"))
    order_limit_lots = models.PositiveIntegerField(_("order limit"), validators=_ONE_OR_MORE)
    position_limit_lots = models.PositiveIntegerField(_("position limit"))
    closing_only_minutes = models.PositiveSmallIntegerField(_("minutes of closing only before a close-out"))
    strict_expiry = models.BooleanField(_("close out by the letter of Art. 14.2 and 36.10"))
    delivery_margin_percent = models.DecimalField(
        _("delivery margin, in percent of initial margin"), **POSITIVE
    )
    delivery_limit_lots = models.PositiveIntegerField(_("delivery limit"))
    organization_limit_lots = models.PositiveIntegerField(
        _("position limit for organisations"), default=0, help_text=_("0 for the same as an individual's.")
    )
    limits_are_net = models.BooleanField(
        _("position limits count the net position"),
        default=False,
        help_text=_("An account's long and short months of one product then offset each other."),
    )
    cash_percent = models.DecimalField(
        _("cash ratio, in percent of required margin"),
        default=0,
        help_text=_("A balance under it brings a margin call, whatever the unrealised profit. 0 for none."),
        **_PERCENT,
    )

    class Meta(Dated.Meta):
        verbose_name = _("risk policy")
        verbose_name_plural = _("risk policies")

    def clean(self) -> None:
        if not self.warning_percent >= self.call_percent > self.cancel_percent > self.liquidate_percent:
            raise ValidationError(_("The levels must fall: warning, call, cancel, liquidation."))


class ProductPolicy(Dated):
    product = models.CharField(_("product"), max_length=8)
    individual_factor = models.DecimalField(_("factor for individuals"), **POSITIVE, **OPTIONAL)
    organization_factor = models.DecimalField(_("factor for organisations"), **POSITIVE, **OPTIONAL)
    order_limit_lots = models.PositiveIntegerField(_("order limit"), validators=_ONE_OR_MORE, **OPTIONAL)
    delivery_margin_percent = models.DecimalField(
        _("delivery margin, in percent of initial margin"), **POSITIVE, **OPTIONAL
    )
    delivery_limit_lots = models.PositiveIntegerField(_("delivery limit"), **OPTIONAL)

    class Meta(Dated.Meta):
        verbose_name = _("product's own policy")
        verbose_name_plural = _("products' own policies")


class CrossMargin(Dated):
    SUBJECT = ("product", "other_product")

    product = models.CharField(_("product"), max_length=8)
    other_product = models.CharField(_("against"), max_length=8)
    lots = models.PositiveSmallIntegerField(_("lots"), validators=_ONE_OR_MORE)
    other_lots = models.PositiveSmallIntegerField(_("against lots"), validators=_ONE_OR_MORE)
    # Some margin must stay, or a spread could never be called.
    credit_percent = models.DecimalField(
        _("percent of margin waived"), **EXACT | {"validators": [MinValueValidator(0), MaxValueValidator(95)]}
    )

    class Meta(Dated.Meta):
        verbose_name = _("cross margin")
        verbose_name_plural = _("cross margins")
