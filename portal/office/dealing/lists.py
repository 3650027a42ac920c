"""Lists of orders, fills, phone orders, positions and FIX messages."""

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.http import urlencode
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from portal.office.dealing.columns import (
    FILL,
    FILL_ACTIONS,
    FIX_MESSAGE,
    ORDER,
    ORDER_ACTIONS,
    PHONE_ORDER,
    PHONE_ORDER_ACTIONS,
    PHONE_ORDER_DETAILS,
)
from portal.office.ui import cells, columns
from portal.office.ui.filters import period_filter
from portal.office.ui.lists import ACCOUNT_OR_CONTRACT, BY_ACCOUNT, Records
from portal.office.ui.tables import Column, Panel, Table, buttons, fields, may_view, to_the_second
from trading.exchange.models import FixMessage
from trading.markets.selectors import rulebook
from trading.orders.models import BracketChange, Fill, Instruction, Order, Step
from trading.phone_orders.models import PhoneOrder
from trading.positions.margin import average_price
from trading.positions.models import Position

_STEP = [*fields(Step, "status"), to_the_second(_("time"), "time")]
_BRACKET_CHANGE = [
    *fields(BracketChange, "exit", "old_price", "new_price", "by"),
    to_the_second(_("time"), "time"),
]
_REQUEST = [
    *fields(Instruction, "ask", "quantity", "limit_price", "stop_price", "state", "by", "ref"),
    to_the_second(_("sent"), "sent_at"),
]


@admin.register(Order)
class Orders(Records):
    list_display = [columns.ACCOUNT, *ORDER, ORDER_ACTIONS]
    details = [
        *fields(Order, "stop_price", "time_in_force", "expire_date", "origin", "closing", "pending_change"),
        *fields(Order, "take_profit", "stop_loss", "parent", "partner", "placed_by"),
        *fields(Order, "client_order_id", "exchange_order_id"),
        Column(_("reason"), lambda row: cells.prose(row.reason)),
    ]
    list_select_related = ["account__customer"]
    list_filter = ["status", "side", "type", "origin", period_filter("time")]
    search_fields = [*BY_ACCOUNT, "contract", "=client_order_id", "=exchange_order_id"]
    search_help_text = ACCOUNT_OR_CONTRACT

    def panels(self, request: HttpRequest, row: Order) -> list[Panel]:
        requests = row.instructions.select_related("by").order_by("id")
        traffic = FixMessage.objects.filter(ref__in=[each.ref for each in requests]).order_by("id")
        fill = [*FILL, *fields(Fill, "execution_id")]
        instructed = list(row.phoneorder_set.order_by("id")) if may_view(PhoneOrder, request) else []
        changes = list(row.bracket_changes.select_related("by").order_by("id"))
        return [
            *([Table(_("Phone orders"), PHONE_ORDER, instructed)] if instructed else []),
            Table(_("Steps"), _STEP, list(row.steps.order_by("id"))),
            Table(_("Requests to the exchange"), _REQUEST, list(requests)),
            *(
                [Table(_("Changes of take-profit and stop-loss"), _BRACKET_CHANGE, changes)]
                if changes
                else []
            ),
            Table(_("Fills"), fill, list(row.fills.order_by("id"))),
            *(
                [Table(capfirst(_("FIX messages")), FIX_MESSAGE, list(traffic))]
                if may_view(FixMessage, request)
                else []
            ),
        ]


@admin.register(Fill)
class Fills(Records):
    list_display = [columns.ACCOUNT, *fields(Fill, "order"), *FILL, FILL_ACTIONS]
    details = fields(Fill, "execution_id", "exchange_fee", "trade_date", "posted_on")
    list_select_related = ["account__customer", "order", "reversal"]
    list_filter = ["side", period_filter("trade_date")]
    search_fields = [*BY_ACCOUNT, "contract", "=execution_id"]
    search_help_text = ACCOUNT_OR_CONTRACT


@admin.register(PhoneOrder)
class PhoneOrders(Records):
    list_display = [columns.ACCOUNT, *PHONE_ORDER, PHONE_ORDER_ACTIONS]
    details = PHONE_ORDER_DETAILS
    list_select_related = ["account__customer", "order", "by"]
    list_filter = ["status", "act", period_filter("time")]
    search_fields = BY_ACCOUNT

    def exported_columns(self, request: HttpRequest) -> list[Column]:
        return [*self.get_list_display(request), *self.details]


class Direction(admin.SimpleListFilter):
    title = _("side")
    parameter_name = "side"

    def lookups(self, request: HttpRequest, model_admin: object) -> list[tuple[str, str]]:
        return [("long", str(_("Long"))), ("short", str(_("Short")))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Position]) -> QuerySet[Position]:
        if not self.value():
            return queryset
        return queryset.filter(lots__gt=0) if self.value() == "long" else queryset.filter(lots__lt=0)


def _endings(position: Position) -> str:
    def button(text: object, name: str, lots: int) -> str:
        query = urlencode({"contract": position.contract, "quantity": str(lots)})
        return cells.button(text, f"{reverse(f'admin:{name}', args=[position.account_id])}?{query}")

    rules, now, lots = rulebook(), clock.now(), abs(position.lots)
    contract = rules.contract(position.contract)
    closes = rules.deadlines(contract, now, long=position.lots > 0).registration
    offers = [
        not rules.is_listed(contract, now) and button(_("Quote order"), "request_quote", lots),
        closes and now <= closes and button(_("Register for delivery"), "register_delivery", lots),
        position.delivery_lots and button(_("Record a delivery"), "record_delivery", position.delivery_lots),
    ]
    return format_html_join("", "{}", ((each,) for each in offers if each))


@admin.register(Position)
class Positions(Records):
    list_display = [
        columns.ACCOUNT,
        *fields(Position, "contract"),
        Column(_("lots"), lambda row: f"{row.lots:+}", numeric=True, sort="lots"),
        Column(_("average price"), lambda row: cells.number(average_price(row.cost, row.lots)), numeric=True),
        *fields(Position, "delivery_lots"),
        buttons("orders.add_order", _endings),
    ]
    list_select_related = ["account__customer"]
    list_filter = [Direction, "contract"]
    search_fields = [*BY_ACCOUNT, "contract"]
    search_help_text = ACCOUNT_OR_CONTRACT


@admin.register(FixMessage)
class FixMessages(Records):
    list_display = FIX_MESSAGE
    list_filter = ["incoming"]
    search_fields = ["ref__exact"]
    search_help_text = _("A request's reference (ClOrdID)")
