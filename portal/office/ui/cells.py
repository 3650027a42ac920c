"""How one value is shown. Whatever is not built by `format_html` is escaped where it is used."""

from datetime import datetime
from decimal import Decimal

from django.db.models import Model
from django.urls import reverse
from django.utils.html import format_html
from django.utils.http import urlencode
from django.utils.safestring import SafeString

from accounts.core import wording
from accounts.core.days import VIETNAM
from accounts.customers.models import Account
from trading.orders.models import Fill
from trading.positions.margin import Figures

NOTHING = "–"

_TONES = {
    **dict.fromkeys(["active", "paid", "met", "filled", "accepted", "ok", "buy", "approved"], "good"),
    **dict.fromkeys(["pending", "held", "queued", "sent", "call"], "warn"),
    **dict.fromkeys(["frozen", "open", "liquidated", "cancel", "liquidate", "sell"], "bad"),
    **dict.fromkeys(["unknown", "rejected", "denied", "refused"], "bad"),
    "halted": "bad",
    **dict.fromkeys(["closing_only", "restricted", "awaiting", "requested", "waiting", "returned"], "warn"),
    **dict.fromkeys(["working", "running"], "info"),
}


def page_of(row: Model) -> str:
    return reverse(f"admin:{row._meta.app_label}_{row._meta.model_name}_change", args=[row.pk])


def list_of(model: type[Model], **filters: str | int) -> str:
    url = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
    return f"{url}?{urlencode(filters)}" if filters else url


def link(row: Model, text: object = None) -> SafeString:
    return format_html('<a class="o-link" href="{}">{}</a>', page_of(row), text or row)


def account(row: Account) -> SafeString:
    return two_lines(link(row), row.customer.name)


def trade(fill: Fill) -> SafeString:
    return link(fill, f"{fill.contract} {fill.lots:+} · {number(fill.price)}")


def two_lines(first: object, second: object) -> SafeString:
    return format_html('<span class="o-lines"><span>{}</span><small>{}</small></span>', first, second)


def prose(text: object) -> str:
    return format_html('<span class="o-prose">{}</span>', text) if text else NOTHING


def button(text: object, url: str, style: str = "") -> SafeString:
    return format_html('<a class="o-button small {}" href="{}">{}</a>', style, url, text)


def badge(text: object, tone: str) -> SafeString:
    return format_html('<span class="o-badge {}">{}</span>', tone, text)


def status(value: str, text: object) -> SafeString:
    return badge(text, _TONES.get(value, ""))


def gain(amount: int) -> SafeString:
    """A profit or loss. The sign carries the meaning; the colour only repeats it."""
    tone, sign = ("good", "+") if amount > 0 else ("bad" if amount else "", "")
    return format_html('<span class="o-tone {}">{}{}</span>', tone, sign, wording.vnd(amount))


def number(value: Decimal | int | str | None) -> str:
    return NOTHING if value is None else wording.number(value)


def ratio(figures: Figures) -> str:
    if figures.margin_ratio is None:
        return NOTHING
    return status(figures.margin_level, f"{wording.number(figures.margin_ratio)}%")


def second(at: datetime) -> str:
    """A time with its seconds, for events that fall within the same minute."""
    local = at.astimezone(VIETNAM)
    return f"{local:%H:%M:%S} {wording.day(local)}"
