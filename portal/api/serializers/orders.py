from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework import serializers as s

from portal.api.fields import ApiSerializer, IgnoredFields, Number, Price, Ratio, Vnd, choice, validate_key
from trading.orders.exits.setting import Target
from trading.orders.messages import RequestType
from trading.orders.models import Fill, Order
from trading.orders.states import Status, WaitsFor
from trading.orders.terms import Bracket, OrderType, Side, Terms, TimeInForce

MAX_LOTS = 1_000_000


def misfits(kind: OrderType, lasting: TimeInForce, given: Mapping[str, Any]) -> dict[str, str]:
    """The fields that this kind of order needs and lacks, or has and does not take."""
    belongs = {
        "limit_price": kind.has_limit,
        "stop_price": kind.has_stop,
        "expire_date": lasting is TimeInForce.GTD,
    }
    return {
        name: _("This kind of order needs it.") if needed else _("This kind of order does not take it.")
        for name, needed in belongs.items()
        if needed == (given[name] is None)
    }


class Distance(Number):
    def to_internal_value(self, data: Any) -> Decimal:
        if (distance := super().to_internal_value(data)) <= 0:
            raise s.ValidationError(_("The distance must be above zero."))
        return distance


class TermsSerializer(ApiSerializer):
    contract = s.CharField(max_length=16)
    side = choice(Side)
    type = choice(OrderType)
    quantity = s.IntegerField(min_value=1, max_value=MAX_LOTS)
    limit_price = Number(default=None, allow_null=True)
    stop_price = Number(default=None, allow_null=True)
    time_in_force = choice(TimeInForce, default=TimeInForce.DAY.value)
    expire_date = s.DateField(
        default=None, allow_null=True, help_text="The last trade date of a `gtd` order."
    )
    take_profit = Number(default=None, allow_null=True, help_text="A limit order to place for each fill.")
    stop_loss = Number(default=None, allow_null=True, help_text="A stop order to place for each fill.")
    queue = s.BooleanField(default=False, help_text="If the market is shut, wait for the open.")
    trail = Distance(
        default=None,
        allow_null=True,
        help_text="The distance at which a `stop` follows the best price. `stop_price` is then optional.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        kind, lasting = OrderType(attrs.pop("type")), TimeInForce(attrs.pop("time_in_force"))
        errors = misfits(kind, lasting, attrs)
        if attrs["trail"] is not None and kind is not OrderType.STOP:
            errors["trail"] = _("This kind of order does not take it.")
        elif attrs["trail"] is not None:
            errors.pop("stop_price", None)
        if errors:
            raise s.ValidationError(errors)
        given = {
            name: attrs.pop(name)
            for name in ("contract", "quantity", "limit_price", "stop_price", "expire_date")
        }
        terms = Terms(side=Side(attrs.pop("side")), type=kind, time_in_force=lasting, **given)
        bracket = Bracket(take_profit=attrs.pop("take_profit"), stop_loss=attrs.pop("stop_loss"))
        return {"terms": terms, "bracket": bracket, **attrs}


class ClientIdSerializer(ApiSerializer):
    client_order_id = s.CharField(validators=[validate_key], help_text="Repeat it to retry safely.")


class NewOrderSerializer(ClientIdSerializer, TermsSerializer):
    pass


class KeySerializer(ClientIdSerializer):
    quantity = s.IntegerField(
        min_value=1,
        max_value=MAX_LOTS,
        default=None,
        allow_null=True,
        help_text="When closing one position: the lots, if not all.",
    )


class ExitsSerializer(ApiSerializer):
    take_profit = Number(default=None, allow_null=True)
    take_profit_distance = Distance(default=None, allow_null=True, help_text="From the average price.")
    take_profit_amount = Vnd(default=None, allow_null=True, help_text="The profit, before fees.")
    stop_loss = Number(default=None, allow_null=True)
    stop_loss_distance = Distance(default=None, allow_null=True, help_text="From the average price.")
    stop_loss_amount = Vnd(default=None, allow_null=True, help_text="The loss, before fees.")
    trail = Distance(default=None, allow_null=True, help_text="The stop-loss follows the best price by this.")

    def to_internal_value(self, data: Any) -> Any:
        """A misspelt field would clear an exit, so it is refused."""
        given = data.items() if isinstance(data, dict) else ()
        if unknown := [name for name, value in given if name not in self.fields and value is not None]:
            raise s.ValidationError({name: [_("There is no such field.")] for name in unknown})
        return super().to_internal_value(data)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        targets = {"trail": attrs["trail"]}
        for name in ("take_profit", "stop_loss"):
            price, distance, amount = (attrs[f"{name}{way}"] for way in ("", "_distance", "_amount"))
            ways = sum(value is not None for value in (price, distance, amount))
            if ways > 1:
                raise s.ValidationError({name: _("Give only one of a price, a distance and an amount.")})
            targets[name] = Target(price=price, distance=distance, amount=amount) if ways else None
        return targets


class BracketSerializer(ApiSerializer):
    take_profit = Number(required=False, allow_null=True)
    stop_loss = Number(required=False, allow_null=True)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not attrs:
            raise s.ValidationError(_("Give a take-profit or a stop-loss."))
        return attrs


class NewPairSerializer(ApiSerializer):
    orders = s.ListField(child=NewOrderSerializer(), min_length=2, max_length=2)


class CancelAllSerializer(ApiSerializer):
    contract = s.CharField(max_length=16, default="", help_text="Only this contract's orders.")


class AmendmentSerializer(ApiSerializer):
    quantity = s.IntegerField(
        min_value=1, max_value=MAX_LOTS, required=False, help_text="The new total, filled lots included."
    )
    limit_price = Number(required=False, allow_null=True)
    stop_price = Number(required=False, allow_null=True)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if all(value is None for value in attrs.values()):
            raise s.ValidationError(_("Give a new quantity, limit_price or stop_price."))
        return attrs


class BlankAsNull(s.ChoiceField):
    def to_representation(self, value: Any) -> Any:
        return value or None


class OrderSerializer(ApiSerializer):
    id = s.IntegerField()
    client_order_id = s.CharField()
    contract = s.CharField()
    side = choice(Side)
    type = choice(OrderType)
    quantity = s.IntegerField()
    limit_price = Price(allow_null=True)
    stop_price = Price(allow_null=True)
    time_in_force = choice(TimeInForce)
    expire_date = s.DateField(allow_null=True)
    status = choice(Status)
    pending_change = BlankAsNull([RequestType.AMEND.value, RequestType.CANCEL.value], allow_null=True)
    waits_for = BlankAsNull(
        [each.value for each in WaitsFor], allow_null=True, help_text="While it is `waiting`."
    )
    trail = Price(allow_null=True)
    take_profit = Price(allow_null=True)
    stop_loss = Price(allow_null=True)
    exit_of = s.IntegerField(
        source="parent_id", allow_null=True, help_text="The order whose fill it protects."
    )
    partner = s.IntegerField(source="partner_id", allow_null=True, help_text="The other order of its pair.")
    filled_quantity = s.IntegerField(source="net_filled_quantity")
    average_price = Price(allow_null=True)
    origin = choice(Order.Origin)
    reason = s.CharField(help_text="Why it ended other than as asked, or a change was refused; else empty.")
    time = s.DateTimeField()
    ignored_fields = IgnoredFields()


class OrdersSerializer(ApiSerializer):
    ignored_fields = IgnoredFields()
    results = OrderSerializer(many=True)


class StepSerializer(ApiSerializer):
    status = choice(Status)
    time = s.DateTimeField()


class WarningSerializer(ApiSerializer):
    code = s.CharField()
    detail = s.CharField()


class PreviewSerializer(ApiSerializer):
    ignored_fields = IgnoredFields()
    fee = Vnd()
    margin_before = Vnd()
    margin_after = Vnd()
    available_after = Vnd()
    margin_ratio_after = Ratio(allow_null=True)
    closing = s.BooleanField()
    max_quantity = s.IntegerField(
        help_text="The most lots that would be taken. Refusals of size give it too."
    )
    warnings = WarningSerializer(
        many=True, help_text="The order would be taken, but may not be what was meant."
    )


class FillSerializer(ApiSerializer):
    id = s.IntegerField()
    order = s.IntegerField(source="order_id")
    kind = choice(
        ["trade", "reversal", "correction"], help_text="A reversal undoes a fill, on the other side."
    )
    contract = s.CharField()
    side = choice(Side)
    quantity = s.IntegerField()
    price = Price()
    fee = Vnd()
    tax = Vnd()
    time = s.DateTimeField()
    trade_date = s.DateField()


class ConfirmationSerializer(FillSerializer):
    """The contents that Art. 30 asks of a confirmation."""

    member = s.SerializerMethodField()
    account = s.CharField(source="account.number")
    exchange_order_id = s.CharField(source="order.exchange_order_id")
    execution_id = s.CharField()

    def get_member(self, fill: Fill) -> str:
        return str(settings.MEMBER_CODE)
