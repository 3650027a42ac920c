"""What a customer can do with a position other than trade it on the screen."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.access import account_id_of, user_of
from portal.api.fields import ApiSerializer, Price, Vnd, choice, read, validate
from portal.api.serializers.orders import MAX_LOTS
from portal.api.views.base import ListView, Own, View
from trading.expiry import delivery, quote_orders
from trading.risk.models import QuoteOrder


class DeliverySerializer(ApiSerializer):
    quantity = s.IntegerField(
        min_value=0, max_value=MAX_LOTS, help_text="In all. 0 withdraws the registration."
    )


class CommitmentSerializer(ApiSerializer):
    contract = s.CharField()
    quantity = s.IntegerField()
    is_purchase = s.BooleanField(help_text="The customer takes the goods and pays; else delivers them.")
    price = Price()
    value = Vnd(help_text="Of the goods, at `price`.")
    margin = Vnd(help_text="What the lots hold from first notice.")
    first_notice = s.DateField()


class NewQuoteOrderSerializer(ApiSerializer):
    contract = s.CharField(max_length=16)
    quantity = s.IntegerField(min_value=1, max_value=MAX_LOTS)


class QuoteOrderSerializer(NewQuoteOrderSerializer):
    id = s.IntegerField()
    status = choice(QuoteOrder.Status)
    order = s.IntegerField(source="order_id", allow_null=True)
    reason = s.CharField(help_text="Why staff declined it; else empty.")
    time = s.DateTimeField()


class Delivery(View):
    serializer_class = DeliverySerializer

    @extend_schema(parameters=[DeliverySerializer], responses=CommitmentSerializer)
    def get(self, request: Request, contract: str) -> Response:
        """What registering so many lots would commit to. Nothing is registered."""
        given = validate(DeliverySerializer, request.query_params.dict())
        found = delivery.commitment(account_id=account_id_of(request), contract=contract, **given)
        return Response(CommitmentSerializer(found).data)

    def post(self, request: Request, contract: str) -> Response:
        """Register lots of a position for delivery, which spares them the close-out."""
        given = read(DeliverySerializer, request)
        done = delivery.register(
            account_id=account_id_of(request), contract=contract, by=user_of(request), **given
        )
        return Response(DeliverySerializer(done).data)


class QuoteOrders(Own, ListView):
    queryset = QuoteOrder.objects.all()
    serializer_class = QuoteOrderSerializer

    @extend_schema(request=NewQuoteOrderSerializer, responses={201: QuoteOrderSerializer})
    def post(self, request: Request) -> Response:
        """Ask staff to close, at MXV's price, a position that has left the screen."""
        asked = quote_orders.request(
            account_id=account_id_of(request), **read(NewQuoteOrderSerializer, request)
        )
        return Response(QuoteOrderSerializer(asked).data, status=201)


class OneQuoteOrder(Own):
    queryset = QuoteOrder.objects.all()
    lookup_field = "id"

    @extend_schema(responses={200: QuoteOrderSerializer})
    def delete(self, request: Request, id: int) -> Response:
        """Take back a request that staff have not yet acted on."""
        ended = quote_orders.decline(quote_order_id=self.get_object().id, by=user_of(request))
        return Response(QuoteOrderSerializer(ended).data)
