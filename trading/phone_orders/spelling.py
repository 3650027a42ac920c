"""An instruction's terms in one line, as a dealer reads them back to the customer."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from trading.orders import labels

_PRICES = {
    "limit_price": _("Limit price"),
    "stop_price": _("Stop price"),
    "trail": _("Trailing distance"),
    "take_profit": _("Take profit"),
    "stop_loss": _("Stop loss"),
}


def describe(terms: Mapping[str, Any]) -> str:
    """Such as "Buy 2 lots ZCEZ25 · Limit · Limit price 449.5 · DAY". Any term may be missing."""
    lots = "quantity" in terms and _("%(count)s lot(s)") % {"count": terms["quantity"]}
    head = (labels.SIDES.get(terms.get("side", "")), lots, terms.get("contract"))
    parts = [
        " ".join(str(word) for word in head if word),
        labels.TYPES.get(terms.get("type", "")),
        *(f"{label} {wording.number(terms[name])}" for name, label in _PRICES.items() if name in terms),
        labels.TIMES_IN_FORCE.get(terms.get("time_in_force", "")),
        "expire_date" in terms and wording.day(terms["expire_date"]),
    ]
    return " · ".join(str(part) for part in parts if part)
