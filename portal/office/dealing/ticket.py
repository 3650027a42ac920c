"""The dealer's order ticket. It shows the market and the margin, and asks before it sends."""

from decimal import Decimal
from typing import Any, cast

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from accounts.agreements.selectors import unaccepted
from accounts.controls.proposals import digest
from accounts.core import clock, wording
from accounts.core.refusals import Reason, Refusal
from accounts.customers.models import Account
from portal.office.audit import act_of
from portal.office.dealing.actions import Dealing
from portal.office.dealing.forms import OrderForm, TermsForm, with_source
from portal.office.ui import cells
from portal.office.ui.tables import Column, Facts
from trading.markets import prices
from trading.markets.labels import name_of
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders.entry import price_demand
from trading.orders.entry.context import find_contract
from trading.orders.entry.preview import Preview, preview_order
from trading.orders.models import Order
from trading.phone_orders import services, spelling

TICKET_SENT = Reason(
    "ticket_sent",
    _("This ticket was already sent, as order {order}. Go on only if the customer wants a second order."),
)


def _level(price: Decimal | None, lots: int) -> str | None:
    return None if price is None else f"{cells.number(price)} × {lots}"


def _last(quote: Quote) -> str:
    last = cells.number(quote.last)
    return last if prices.is_fresh(quote) else cells.two_lines(last, cells.badge(_("Stale"), "warn"))


def _ratio(preview: Preview) -> str | None:
    return None if preview.margin_ratio_after is None else f"{wording.number(preview.margin_ratio_after)}%"


_QUOTE = [
    Column(_("best bid"), lambda row: _level(row.bid, row.bid_size)),
    Column(_("best ask"), lambda row: _level(row.ask, row.ask_size)),
    Column(_("last price"), _last),
    Column(_("time"), lambda row: cells.second(row.time)),
]
_MARGIN = [
    Column(_("margin before"), lambda row: wording.vnd(row.margin_before)),
    Column(_("margin after"), lambda row: wording.vnd(row.margin_after)),
    Column(_("available after"), lambda row: wording.vnd(row.available_after)),
    Column(_("margin ratio once filled"), _ratio),
    Column(_("fee"), lambda row: wording.vnd(row.fee)),
    Column(_("most lots"), lambda row: row.max_quantity),
]


def outlook(account_id: int, form: TermsForm) -> dict[str, Any]:
    """The quote once the contract is known, and the margin or the refusal once the terms are whole."""
    is_whole, found = form.is_valid(), dict[str, Any]()
    try:
        if code := form.cleaned_data.get("contract"):
            found["quote"] = _quote(code)
        if is_whole:
            preview = preview_order(account_id=account_id, **form.order())
            found |= {"margin": Facts(_("This order"), _MARGIN, preview), "warnings": preview.warnings}
    except Refusal as refusal:
        found["refusal"] = refusal
    return found


def _quote(code: str) -> Facts | None:
    contract = find_contract(code)
    price_demand.note(price_demand.ASKED, [contract.code])
    if (quote := prices.latest([contract.code]).get(contract.code)) is None:
        return None
    band = rulebook().market(contract, quote, clock.now()).band
    limits = Column(
        _("price band"), lambda row: band and f"{cells.number(band.low)} – {cells.number(band.high)}"
    )
    title = f"{contract.code} · {name_of(contract.product)} · {contract.product.quote_unit}"
    return Facts(title, [*_QUOTE, limits], quote)


@require_safe
def live_outlook(request: HttpRequest, id: int) -> HttpResponse:
    if not request.user.has_perm(PlaceOrder.needs):
        raise PermissionDenied
    found = outlook(get_object_or_404(Account, id=id).id, TermsForm(request.GET))
    return render(request, "office/parts/outlook.html", {"outlook": found})


class PlaceOrder(Dealing):
    """The page's first POST shows the order for reading back. Only one that returns its `digest` sends it."""

    form_class = OrderForm
    template_name = "office/ticket.html"
    title = _("Enter an order")
    explanation = _("Only on the customer's word. The order is recorded under your name.")
    optional = ["take_profit", "stop_loss", "words"]
    refused_digest = ""
    """A refused order can still be sent, so that the instruction is kept and the customer is told why."""

    def form_valid(self, form: forms.Form) -> HttpResponse:
        self.form = cast(OrderForm, form)
        return super().form_valid(form)

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        shown = digest(self.account.id, *(value for name, value in given.items() if name != "key"))
        if not self.form.is_from_program and self.request.POST.get("confirmed") != shown:
            return self._ask(given, shown)
        order = services.place_order(
            account_id=self.account.id,
            client_order_id=given["key"],
            source=with_source(given, self.staff)["source"],
            **self.form.order(),
        )
        return self.done(_("Order %(order)s was taken.") % {"order": order})

    def _ask(self, given: dict[str, Any], shown: str) -> HttpResponse:
        sent = Order.objects.filter(account=self.account, client_order_id=given["key"]).first()
        if sent and not sent.refusal:
            raise TICKET_SENT(order=sent.id)
        found = outlook(self.account.id, self.form)
        if "refusal" in found:
            self.refused_digest = shown
            raise found["refusal"]
        act_of(self.request).is_recorded = True  # Nothing has been done yet.
        question = {"digest": shown, "order": spelling.describe(self.form.asked()), "side": given["side"]}
        question_or_form = {} if "edit" in self.request.POST else {"question": question}
        return self.render_to_response(
            self.get_context_data(form=self.form, outlook=found, **question_or_form)
        )

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {
            "terms": ",".join(TermsForm.base_fields),
            "unaccepted": unaccepted(account_id=self.account.id),
        }
