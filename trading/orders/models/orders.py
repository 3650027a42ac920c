import secrets
import time
from decimal import Decimal
from typing import Any

import pgtrigger
from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext

import accounts.customers.reasons  # noqa: F401  # With these two, every role can word a denial.
import trading.orders.reasons  # noqa: F401
from accounts.core.db.triggers import append_only
from accounts.core.refusals import Refusal
from accounts.customers.models import Account
from accounts.notices import causes
from trading.orders import labels, states
from trading.orders.messages import RequestType
from trading.orders.terms import OrderType, Side, Terms, TimeInForce

PRICE: dict[str, Any] = {"max_digits": 18, "decimal_places": 8}
_OPEN = models.Q(status__in=[status.value for status in states.OPEN])
SHORT_OF_FILLS = models.Q(reported_quantity__gt=models.F("filled_quantity"))
"""Orders of which the exchange says that more is filled than we have booked."""
UNSETTLED = _OPEN | SHORT_OF_FILLS
"""Orders that may still change a position."""


def new_ref() -> str:
    """Not a counter, which a restored database would repeat. The time comes first to keep indexes compact."""
    return f"{int(time.time()):08x}{secrets.token_hex(8)}"


class Order(models.Model):
    """An order, with the terms that the exchange last accepted."""

    class Origin(models.TextChoices):
        CUSTOMER = "customer", _("Customer")
        STAFF = "staff", _("Staff")
        LIQUIDATION = "liquidation", _("Forced close")
        EXPIRY = "expiry", _("Close-out at expiry")
        EXCHANGE = "exchange", _("Reported by the exchange")
        ERROR = "error", _("Error trade")
        QUOTE = "quote", _("Quote order")
        DELIVERY = "delivery", _("Delivery")
        MOVED_IN = "moved_in", _("Position moved in")

    FORCED = (Origin.LIQUIDATION, Origin.EXPIRY)

    account = models.ForeignKey(Account, models.PROTECT, db_index=False, verbose_name=_("account"))
    client_order_id = models.CharField(_("client order id"), max_length=96)
    fingerprint = models.CharField(max_length=32)
    """Of the terms first asked for: it tells a repeat from a conflict even after an amendment."""
    origin = models.CharField(_("origin"), max_length=12, choices=Origin)
    time = models.DateTimeField(_("time"))

    contract = models.CharField(_("contract"), max_length=16)
    side = models.CharField(_("side"), max_length=4, choices=labels.SIDES)
    type = models.CharField(_("type"), max_length=10, choices=labels.TYPES)
    quantity = models.PositiveIntegerField(_("quantity"))
    limit_price = models.DecimalField(_("limit price"), null=True, blank=True, **PRICE)
    stop_price = models.DecimalField(_("stop price"), null=True, blank=True, **PRICE)
    time_in_force = models.CharField(_("time in force"), max_length=3, choices=labels.TIMES_IN_FORCE)
    expire_date = models.DateField(_("good until"), null=True, blank=True)

    trail = models.DecimalField(_("trailing distance"), null=True, blank=True, **PRICE)
    take_profit = models.DecimalField(_("take profit"), null=True, blank=True, **PRICE)
    stop_loss = models.DecimalField(_("stop loss"), null=True, blank=True, **PRICE)
    parent = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        db_index=False,
        related_name="+",
        verbose_name=_("exit of"),
    )
    """The order whose fill this take-profit or stop-loss protects."""
    partner = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        db_index=False,
        related_name="+",
        verbose_name=_("paired with"),
    )
    """The other order of a one-cancels-other pair. Between them they trade `pair_quantity` lots."""
    pair_quantity = models.PositiveIntegerField(default=0)

    status = models.CharField(_("status"), max_length=10, choices=labels.STATUSES)
    waits_for = models.CharField(max_length=5, blank=True)
    """While it is waiting, a `states.WaitsFor`."""
    placed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        db_index=False,
        related_name="+",
        verbose_name=_("placed by"),
    )
    closing = models.BooleanField(_("only closes"), default=False)
    full_quantity = models.PositiveIntegerField(null=True, blank=True)
    """Set while an exit gives way to a close: the total that it returns to if those lots stay open."""
    reserved_quantity = models.PositiveIntegerField()
    """The largest total that it may yet reach, amendments under way included. Margin covers this."""
    pending_change = models.CharField(
        _("change under way"), max_length=6, blank=True, choices=labels.REQUEST_TYPES
    )
    filled_quantity = models.PositiveIntegerField(_("filled"), default=0)
    """Lots that a correction takes back stay in it, unless the exchange puts them on offer again."""
    reversed_quantity = models.IntegerField(_("taken back"), default=0)
    filled_value = models.DecimalField(max_digits=26, decimal_places=8, default=Decimal(0))
    reported_quantity = models.PositiveIntegerField(default=0)
    exchange_order_id = models.CharField(_("id at the exchange"), max_length=64, blank=True)
    refusal = models.JSONField(null=True, blank=True)
    """Our code and numbers, if we denied it."""
    exchange_text = models.TextField(blank=True)
    end_cause = models.CharField(max_length=16, blank=True)
    """Why it ended unfilled, or is being cancelled: a `causes.Cause`."""
    restated_at = models.DateTimeField(null=True, blank=True)
    """By the exchange's clock, when it last changed or reopened the order unasked."""
    has_staff_fills = models.BooleanField(default=False)
    ended_by_staff = models.BooleanField(default=False)

    class Meta:
        verbose_name = _("order")
        verbose_name_plural = _("orders")
        constraints = [
            models.UniqueConstraint(name="one_order_per_id", fields=["account", "client_order_id"])
        ]
        indexes = [
            models.Index(name="orders_of_account", fields=["account", "-id"]),
            models.Index(name="open_orders", fields=["account"], condition=_OPEN),
            models.Index(name="orders_short_of_fills", fields=["account"], condition=SHORT_OF_FILLS),
            models.Index(name="waiting_orders", fields=["account"], condition=models.Q(status="waiting")),
            models.Index(
                name="orders_giving_way", fields=["account"], condition=models.Q(full_quantity__isnull=False)
            ),
        ]
        triggers = [pgtrigger.Protect(name="kept", operation=pgtrigger.Delete)]

    def __str__(self) -> str:
        return f"#{self.pk}"

    @property
    def terms(self) -> Terms:
        return Terms(
            contract=self.contract,
            side=Side(self.side),
            type=OrderType(self.type),
            quantity=self.quantity,
            limit_price=self.limit_price,
            stop_price=self.stop_price,
            time_in_force=TimeInForce(self.time_in_force),
            expire_date=self.expire_date,
        )

    @property
    def is_open(self) -> bool:
        return self.status in states.OPEN

    @property
    def is_unconfirmed(self) -> bool:
        return self.status in (states.Status.PENDING, states.Status.UNKNOWN)

    @property
    def is_unsettled(self) -> bool:
        return self.is_open or self.reported_quantity > self.filled_quantity

    @property
    def is_forced(self) -> bool:
        return self.origin in self.FORCED

    @property
    def net_filled_quantity(self) -> int:
        """The lots filled, less those that corrections took back."""
        return self.filled_quantity - self.reversed_quantity

    standing_quantity = net_filled_quantity
    """Its released name."""

    @property
    def average_price(self) -> Decimal | None:
        return round(self.filled_value / self.net_filled_quantity, 8) if self.net_filled_quantity else None

    @property
    def reason(self) -> str:
        if self.refusal and self.status == states.Status.DENIED:
            return Refusal(*self.refusal).detail
        # The exchange writes in English, so a translation says whose words they are.
        quoted = self.exchange_text and pgettext("the exchange's words", "{text}").format(
            text=self.exchange_text
        )
        if not self.end_cause or self.is_open or self.status == states.Status.FILLED:
            return quoted
        text = str(causes.TEXTS.get(self.end_cause, ""))
        is_quoted = self.end_cause in (causes.Cause.REJECTED, causes.Cause.EXCHANGE) and quoted
        return f"{text} ({quoted})" if is_quoted else text

    @property
    def is_exit(self) -> bool:
        """A stop or a limit order that only closes."""
        return self.closing and self.type != OrderType.MARKET


class Instruction(models.Model):
    """The outbox: one request to the exchange, written in the transaction that decided on it."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Queued")
        SENT = "sent", _("Sent")
        ACCEPTED = "accepted", _("Accepted")
        REFUSED = "refused", _("Refused")
        DROPPED = "dropped", _("Dropped")

    LIVE = (State.QUEUED, State.SENT)

    order = models.ForeignKey(Order, models.PROTECT, related_name="instructions")
    ask = models.CharField(_("request"), max_length=6, choices=labels.REQUEST_TYPES)
    ref = models.CharField(_("reference"), max_length=64, default=new_ref)
    quantity = models.PositiveIntegerField(_("quantity"))
    limit_price = models.DecimalField(_("limit price"), null=True, blank=True, **PRICE)
    stop_price = models.DecimalField(_("stop price"), null=True, blank=True, **PRICE)
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        db_index=False,
        related_name="+",
        verbose_name=_("asked by"),
    )
    """Empty when the portal itself asks."""
    state = models.CharField(_("status"), max_length=8, choices=State, default=State.QUEUED)
    # By the wall clock: these measure real waiting.
    queued_at = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(null=True, blank=True)
    answered_at = models.DateTimeField(null=True, blank=True)
    not_before = models.DateTimeField(null=True, blank=True)
    """Set on a cancellation that is tried again, so that the tries grow rarer."""
    sequence_number = models.BigIntegerField(null=True, blank=True)
    """On a link that keeps its numbers, the lowest under which it can have left."""

    class Meta:
        verbose_name = _("request to the exchange")
        verbose_name_plural = _("requests to the exchange")
        constraints = [
            models.UniqueConstraint(name="one_instruction_per_ref", fields=["ref"]),
            models.UniqueConstraint(
                "order",
                "state",
                # A cancellation may overtake a request that has had no answer.
                models.ExpressionWrapper(models.Q(state="sent", ask="cancel"), models.BooleanField()),
                name="one_queued_and_one_in_flight",
                condition=models.Q(state__in=["queued", "sent"]),
            ),
        ]

    def __str__(self) -> str:
        return self.ref


LOWERS_RISK = models.Q(ask=RequestType.CANCEL.value) | models.Q(
    ~models.Q(order__origin__in=Order.FORCED), by=None
)
"""Cancellations, and what the portal asks to protect a position: never too late to send.

A forced close is not such a request: if it is late, it is worked out afresh.
"""


class Step(models.Model):
    """A status that an order reached, and when."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="steps")
    status = models.CharField(_("status"), max_length=10, choices=labels.STATUSES)
    time = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("step")
        verbose_name_plural = _("steps")
        triggers = append_only()

    def __str__(self) -> str:
        return self.status
