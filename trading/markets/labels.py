"""What the rulebook's things are called on screen."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.core.money import spell
from trading.markets.products import Product
from trading.markets.rulebook import Rulebook

_LIMITS = {
    "none": _("No daily limit."),
    "amount": _("{size:number} either side of the previous settlement price, unless the exchange sets less."),
    "percent": _("{size:number}% either side of the previous settlement price."),
    "expanding": _(
        "{size:number} either side of the previous settlement price. It widens after a day at the limit."
    ),
    "stages": _(
        "{size:number}%. Once that is touched: ten minutes inside it, five of pause, then {second:number}%."
    ),
    "halt": _("{size:number}%. Once that is touched: a halt of 15 minutes, then no limit that day."),
    "cooling": _("{size:number}%. Once that is touched: 15 minutes inside it, then no limit that day."),
    "levels": _(
        "{size:number}%, then {second:number}% and {third:number}%, each after a break of three minutes."
    ),
    "dynamic": _("No daily band. A move of {size:number}% within an hour halts trading for two minutes."),
}
_LIFTED = {
    "delivery": _("There is none from two business days before the contract month."),
    "current_month": _("There is none in the contract month."),
    "last_day": _("There is none on the last trading day."),
}


def name_of(product: Product) -> str:
    return wording.either(vi=product.name_vi, en=product.name_en)


def limit_of(product: Product, rules: Rulebook, day: date) -> str:
    limit = rules.limit(product, day)
    if limit.kind == "expanding":
        reached = rules.expansion(product, day)
        limit = replace(limit, size=reached.in_force(limit))
    sizes = {name: getattr(limit, name) or 0 for name in ("size", "second", "third")}
    text = wording.render(_LIMITS[limit.kind], {name: spell(Decimal(size)) for name, size in sizes.items()})
    return f"{text} {_LIFTED[limit.exemption]}" if limit.exemption else text
