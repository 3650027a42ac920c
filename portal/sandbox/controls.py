"""The back office's page that moves the sandbox's prices and clock. Each form has its own address."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from django import forms
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core import clock, wording
from accounts.core.days import book_date
from accounts.customers.models import Account
from portal.office.ui import cells, columns
from portal.office.ui.actions import Action
from portal.office.ui.forms import LotsField, MomentField
from portal.office.ui.number_fields import PriceField
from portal.office.ui.tables import Column, Panel, Table, may_view
from portal.sandbox import days, market
from portal.sandbox.history import cast
from portal.sandbox.history import services as history
from trading.earning.models import DayTotal
from trading.markets import prices
from trading.markets.labels import name_of
from trading.markets.selectors import rulebook
from trading.orders.messages import RequestType
from trading.orders.models import Fill
from trading.positions.models import Position
from trading.risk.selectors import overviews

PERCENTS = [-5, -2, 2, 5]
NEWEST_HOLDERS = 15

_HOLDER = [
    columns.ACCOUNT,
    Column(_("positions"), lambda row: cells.prose(_holdings(row.positions))),
    columns.UNREALIZED,
    columns.EQUITY,
    columns.RATIO,
]


def nudged(price: Decimal, percent: int, tick: Decimal) -> Decimal:
    """The price moved by a percentage, rounded to the tick, and by at least one tick.

    A positive percentage raises a negative price too.
    """
    ticks = max(1, round(abs(price * percent) / 100 / tick))
    return (round(price / tick) + (ticks if percent > 0 else -ticks)) * tick


def next_session(now: datetime) -> datetime:
    """The coming session or, if the grains are open already, that of their next trade date."""
    moment = days.next_lively_moment(now)
    if moment > now:
        return moment
    rules = rulebook()
    corn = rules.products["ZCE"]
    return days.next_lively_moment(rules.day_end(corn, rules.trade_date(corn, now)))


class PriceForm(forms.Form):
    contract = forms.ChoiceField(label=_("Contract"))
    price = PriceField(label=_("New price"), required=False)
    percent = forms.TypedChoiceField(
        choices=[(each, each) for each in PERCENTS], coerce=int, required=False, empty_value=None
    )

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        rules, now = rulebook(), clock.now()
        self.marks = {
            code: quote.mark
            for code, quote in prices.all_latest().items()
            if quote.mark is not None and rules.is_listed(rules.contract(code), now)
        }
        held = set(Position.objects.values_list("contract", flat=True).distinct())
        groups = {
            _("Held by customers"): self.marks.keys() & held,
            _("Other contracts"): self.marks.keys() - held,
        }
        self.fields["contract"].choices = [  # type: ignore[attr-defined]
            (title, self._choices(codes)) for title, codes in groups.items() if codes
        ]

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if self.errors:
            return given
        code = given["contract"]
        if given["percent"]:
            tick = rulebook().contract(code).product.tick_size
            return {"contract": code, "price": nudged(self.marks[code], given["percent"], tick)}
        if given["price"] is None:
            raise forms.ValidationError({"price": _("Type a price, or choose a percentage.")})
        return {"contract": code, "price": given["price"]}

    def _choices(self, codes: set[str]) -> list[tuple[str, str]]:
        contracts = [rulebook().contract(code) for code in codes]
        # Corn comes first: the demo starts there.
        contracts.sort(key=lambda c: (c.product.code != "ZCE", c.product.code, c.year, c.month))
        return [
            (
                c.code,
                f"{c.code} · {wording.number(self.marks[c.code])} · {name_of(c.product)}",
            )
            for c in contracts
        ]


class ClockForm(forms.Form):
    now = MomentField(label=_("New time, in Vietnam"), required=False)

    def clean(self) -> dict[str, Any]:
        if "next_session" in self.data:
            return {"now": next_session(clock.now())}
        if not self.errors and self.cleaned_data["now"] is None:
            raise forms.ValidationError({"now": _("Choose a date and a time.")})
        return self.cleaned_data


class Control(Action):
    commits_in_steps = True
    template_name = "office/sandbox/controls.html"
    title = _("Sandbox controls")
    shown_as: str

    def is_permitted(self) -> bool:
        return self.request.user.is_staff

    def back(self) -> str:
        return reverse("admin:controls")

    def panels(self) -> list[Panel]:
        if not may_view(Account, self.request):
            return []
        holders = Position.objects.order_by("-account_id").values_list("account_id", flat=True).distinct()
        valuations = [each.valuation for each in overviews(list(holders[:NEWEST_HOLDERS])).values()]
        valuations.sort(key=lambda each: each.figures.margin_ratio or 0)
        return [Table(_("Accounts with positions"), _HOLDER, valuations)]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context, now = super().get_context_data(**kwargs), clock.now()
        shown = {
            "clock_form": ClockForm(),
            "close_form": forms.Form(),
            "trade_form": TradeChangeForm(prefix="trade"),
            self.shown_as: context["form"],
        }
        return {
            **context,
            **shown,
            "price_form": shown.get("price_form") or PriceForm(),
            "history_logins": cast.logins() if history.exists() else [],
            "percents": PERCENTS,
            "next_session": next_session(now),
            "trade_date": wording.day(book_date(now)),
        }


class MovePrice(Control):
    form_class = PriceForm
    shown_as = "price_form"

    def get_initial(self) -> dict[str, Any]:
        return {"contract": self.request.GET.get("contract")}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        market.set_price(**given)
        told = {"contract": given["contract"], "price": wording.number(given["price"])}
        again = f"{self.back()}?contract={given['contract']}"
        return self.done(_("%(contract)s traded at %(price)s.") % told, again)


class MoveClock(Control):
    form_class = ClockForm
    shown_as = "clock_form"

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        days.move_clock(**given)
        return self.done(_("The clock now reads %(time)s.") % {"time": wording.moment(clock.now())})


class CloseDay(Control):
    shown_as = "close_form"

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        closed = days.close_day(settlements={})
        told = {"day": wording.day(closed), "time": wording.moment(clock.now())}
        return self.done(_("%(day)s is closed. The clock now reads %(time)s.") % told)


class InventHistory(Control):
    template_name = "office/action.html"
    title = _("Invent some history")
    explanation = _(
        "Five weeks of trades, fees and commission, before this sandbox's first day, on seven new accounts. "
        "No other account changes, and the clock does not move. It takes some seconds."
    )
    button = _("Invent some history")
    shown_as = "form"

    def panels(self) -> list[Panel]:
        return []

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        history.invent(by=self.staff)
        logins = ", ".join("{username} / {password}".format(**login) for login in cast.logins())
        told = _("The history is made. Its trader and its introducer sign in with: %(logins)s")
        url = reverse("admin:earnings") if may_view(DayTotal, self.request) else ""
        return self.done(told % {"logins": logins}, url)


class TradeChangeForm(forms.Form):
    fill_id = forms.TypedChoiceField(label=_("Fill"), coerce=int, choices=lambda: _newest_trades())
    quantity = LotsField(label=_("New quantity"), least=0, initial=0, help_text=_("0 cancels the trade."))
    price = PriceField(label=_("Corrected price"), required=False)


class CorrectTrade(Control):
    form_class = TradeChangeForm
    shown_as = "trade_form"
    prefix = "trade"

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        market.correct_trade(**given)
        return self.done(str(_("The exchange has changed the trade.")))


def _newest_trades() -> list[tuple[int, str]]:
    fills = Fill.objects.filter(
        reverses=None, reversal=None, order__instructions__ask=RequestType.NEW
    ).distinct()
    newest = fills.select_related("account").order_by("-id")[:NEWEST_HOLDERS]
    return [(f.id, f"{f.account} · {f.contract} {f.lots:+} · {wording.number(f.price)}") for f in newest]


def _holdings(positions: list[Any]) -> str:
    return "\n".join(f"{each.contract} {each.quantity:+} · {cells.number(each.mark)}" for each in positions)
