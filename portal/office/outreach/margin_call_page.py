"""A margin call's page: whom to ring, what they were sent, and the calls made so far."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.controls import brokers
from accounts.customers import validators
from accounts.notices.models import Delivery
from portal.office.customers.columns import delivery_state, phone
from portal.office.customers.records import LONGEST_NOTE
from portal.office.risk.columns import CALL_ACTIONS
from portal.office.ui import cells, columns
from portal.office.ui.actions import Action
from portal.office.ui.pages import Link, offered
from portal.office.ui.tables import Column, Facts, Panel, Table, fields, may_view, permitted
from trading.outreach import services
from trading.outreach.models import PhoneCall
from trading.outreach.selectors import notices_of
from trading.risk.models import MarginCall
from trading.risk.selectors import overview

PHONE_CALL = fields(PhoneCall, "time", "outcome", "phone", "by", "note")

_CUSTOMER = [
    columns.ACCOUNT,
    Column(
        _("phone"),
        lambda row: phone(row.account.customer.phone) or cells.badge(_("No phone on record"), "warn"),
    ),
    Column(_("e-mail"), lambda row: row.account.customer.user.email),
    Column(_("language"), lambda row: row.account.customer.user.get_language_display()),
]
_TERMS = fields(MarginCall, "status", "amount", "level", "time", "due", "closes_from", "ended_at")
_NOW = [columns.RATIO, columns.SHORTFALL, columns.EQUITY, columns.REQUIRED]
_DELIVERY = [
    Column(_("notice"), lambda row: cells.two_lines(cells.link(row.notice), cells.second(row.notice.time))),
    Column(_("channel"), lambda row: cells.two_lines(row.get_channel_display(), row.address)),
    Column(_("status"), delivery_state),
    *fields(Delivery, "sent_at", "attempts"),
]
_ERROR = fields(Delivery, "error")
"""It can name the member's servers and suppliers, so a brokerage member does not see it."""


def context(request: HttpRequest, call: MarginCall) -> dict[str, Any]:
    log = Link(
        LogPhoneCall.title,
        reverse("admin:log_phone_call", args=[call.id]),
        "call",
        LogPhoneCall.needs,
        "primary",
    )
    deliveries = Delivery.objects.filter(notice__in=notices_of(call)).select_related("notice")
    shown = _DELIVERY if brokers.is_confined(request.user) else [*_DELIVERY, *_ERROR]
    return {
        "actions": offered([log], request),
        "row_buttons": [column(call) for column in permitted([CALL_ACTIONS], request)],
        "figures": Facts("", _NOW, overview(call.account_id).valuation),
        "panels": [
            Facts(_("Customer"), _CUSTOMER, call),
            Facts(_("Margin call"), _TERMS, call, omit_empty=True),
            *([_phone_calls(call)] if may_view(PhoneCall, request) else []),
            Table(_("Messages sent"), shown, list(deliveries.order_by("-notice", "id"))),
        ],
    }


def _phone_calls(call: MarginCall) -> Table:
    made = list(call.phone_calls.select_related("by").order_by("-id"))
    return Table(_("Calls made"), PHONE_CALL, made, cells.list_of(PhoneCall))


class PhoneCallForm(forms.Form):
    phone = forms.CharField(label=_("Number called"), validators=[validators.phone])
    outcome = forms.ChoiceField(
        label=_("Outcome of the call"), choices=[("", "–"), *PhoneCall.Outcome.choices]
    )
    note = forms.CharField(
        label=_("Staff note"), max_length=LONGEST_NOTE, required=False, widget=forms.Textarea({"rows": 3})
    )


class LogPhoneCall(Action):
    needs = "outreach.add_phonecall"
    form_class = PhoneCallForm
    title = button = _("Log a phone call")
    explanation = _("The log cannot be changed afterwards. It moves no deadline.")
    optional = ["note"]

    @cached_property
    def call(self) -> MarginCall:
        return get_object_or_404(MarginCall.objects.select_related("account__customer"), id=self.kwargs["id"])

    def get_initial(self) -> dict[str, Any]:
        return {"phone": self.call.account.customer.phone}

    def panels(self) -> list[Panel]:
        return [Facts(_("Margin call"), [*_CUSTOMER[:2], *fields(MarginCall, "amount", "due")], self.call)]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.log_phone_call(margin_call_id=self.call.id, by=self.staff, **given)
        return self.done(str(_("The call is logged.")))

    def back(self) -> str:
        return self.page_of(self.call)
