"""What staff do on a customer's instruction, and the customer's review of it."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.agreements.selectors import unaccepted
from accounts.customers.models import Account
from accounts.users import clients
from portal.api.access import account_id_of, user_of
from portal.api.fields import ApiSerializer, choice, read, validate_key
from portal.api.serializers.orders import AmendmentSerializer, NewOrderSerializer, OrderSerializer
from portal.api.views.base import ListView, Own, View
from portal.api.views.office import ByStatus, StaffView, StatusFilter
from trading.orders.states import Status
from trading.phone_orders import review, services
from trading.phone_orders.models import PhoneOrder


class SourceSerializer(ApiSerializer):
    channel = choice(PhoneOrder.Channel.values)
    reference = s.CharField(max_length=200, help_text="Who gave it, and where its recording is kept.")
    words = s.CharField(max_length=2000, default="", allow_blank=True)


class InstructedOrderSerializer(NewOrderSerializer):
    instruction = SourceSerializer()


class InstructedSerializer(ApiSerializer):
    key = s.CharField(validators=[validate_key], help_text="Repeat it to retry safely.")
    instruction = SourceSerializer()


class InstructedAmendmentSerializer(InstructedSerializer, AmendmentSerializer):
    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        super().validate({name: attrs[name] for name in attrs.keys() - {"key", "instruction"}})
        return attrs


class PhoneOrderSerializer(ApiSerializer):
    id = s.IntegerField()
    act = choice(PhoneOrder.Act.values)
    summary = s.CharField(help_text="The terms as they were given, in the caller's language.")
    order = s.IntegerField(source="order_id", allow_null=True)
    order_status = choice(Status, source="order.status", allow_null=True)
    channel = s.CharField(help_text="As in `instruction`, or empty if none was given.")
    words = s.CharField()
    time = s.DateTimeField()
    status = choice(PhoneOrder.Status.values)
    reviewed_at = s.DateTimeField(allow_null=True)
    objection = s.CharField()
    answer = s.CharField()


class OfficePhoneOrderSerializer(PhoneOrderSerializer):
    account = s.CharField(source="account.number")
    reference = s.CharField()
    by = s.CharField(source="by.username")


class PhoneOrderIdsSerializer(ApiSerializer):
    ids = s.ListField(child=s.IntegerField(min_value=1, max_value=2**63 - 1), min_length=1, max_length=500)


class ConfirmedSerializer(ApiSerializer):
    results = PhoneOrderSerializer(many=True)


class ObjectionSerializer(ApiSerializer):
    objection = s.CharField(max_length=2000)


class AnswerSerializer(ApiSerializer):
    answer = s.CharField(max_length=2000, help_text="The customer is told it.")


class AwaitingSerializer(ApiSerializer):
    agreements = s.IntegerField()
    phone_orders = s.IntegerField()


class Awaiting(View):
    serializer_class = AwaitingSerializer

    def get(self, request: Request) -> Response:
        """How many texts the customer has yet to accept, and how many phone orders to confirm."""
        account_id = account_id_of(request)
        unconfirmed = PhoneOrder.objects.filter(account=account_id, status=PhoneOrder.Status.UNCONFIRMED)
        counts = {
            "agreements": unaccepted(account_id=account_id).count(),
            "phone_orders": unconfirmed.count(),
        }
        return Response(counts)


class PhoneOrders(Own, ListView):
    queryset = PhoneOrder.objects.select_related("order")
    serializer_class = PhoneOrderSerializer
    filter_backends = [StatusFilter]


class Confirm(View):
    @extend_schema(request=PhoneOrderIdsSerializer, responses=ConfirmedSerializer)
    def post(self, request: Request) -> Response:
        """Confirm one or several: all of them, or none."""
        given = read(PhoneOrderIdsSerializer, request)
        confirmed = review.confirm(
            account_id=account_id_of(request), client=clients.of_request(request), **given
        )
        return Response(ConfirmedSerializer({"results": confirmed}).data)


class Dispute(View):
    @extend_schema(request=ObjectionSerializer, responses=PhoneOrderSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Staff look into it. It cancels no order and undoes no trade."""
        given = read(ObjectionSerializer, request) | {"client": clients.of_request(request)}
        disputed = review.dispute(account_id=account_id_of(request), phone_order_id=id, **given)
        return Response(PhoneOrderSerializer(disputed).data)


def _instructed(serializer: type[ApiSerializer], request: Request) -> dict[str, Any]:
    given = read(serializer, request)
    source = services.Source(by=user_of(request), **given.pop("instruction", {}))
    return given | {"source": source}


class OrderForCustomer(StaffView):
    needs = {"POST": "orders.add_order"}
    serializer_class: type[ApiSerializer] = NewOrderSerializer

    @extend_schema(responses={201: OrderSerializer})
    def post(self, request: Request, number: str) -> Response:
        """Enter an order on a customer's word. It meets the same checks as the customer's own."""
        given = _instructed(self.serializer_class, request)
        order = services.place_order(account_id=Account.objects.get(number=number).id, **given)
        return Response(OrderSerializer(order).data, status=201)


class InstructedOrder(OrderForCustomer):
    serializer_class = InstructedOrderSerializer


class Amend(StaffView):
    needs = {"POST": "orders.change_order"}

    @extend_schema(request=InstructedAmendmentSerializer, responses={202: OrderSerializer})
    def post(self, request: Request, id: int) -> Response:
        order = services.amend_order(order_id=id, **_instructed(InstructedAmendmentSerializer, request))
        return Response(OrderSerializer(order).data, status=202)


class Cancel(StaffView):
    needs = {"POST": "orders.change_order"}

    @extend_schema(request=InstructedSerializer, responses={202: OrderSerializer})
    def post(self, request: Request, id: int) -> Response:
        order = services.cancel_order(order_id=id, **_instructed(InstructedSerializer, request))
        return Response(OrderSerializer(order).data, status=202)


class OfficePhoneOrders(ByStatus):
    needs = {"GET": "phone_orders.view_phoneorder"}
    queryset = PhoneOrder.objects.select_related("account", "order", "by")
    serializer_class = OfficePhoneOrderSerializer


class Resolve(StaffView):
    needs = {"POST": "phone_orders.change_phoneorder"}

    @extend_schema(request=AnswerSerializer, responses=OfficePhoneOrderSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Answer a dispute. Whoever took the instruction cannot."""
        resolved = review.resolve(phone_order_id=id, by=user_of(request), **read(AnswerSerializer, request))
        return Response(OfficePhoneOrderSerializer(resolved).data)
