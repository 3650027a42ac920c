from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.generics import RetrieveAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BooleanField, CharField

from portal.api.access import account_id_of, user_of
from portal.api.fields import ApiSerializer, asked, ignored, read, write
from portal.api.pages import OnePage
from portal.api.serializers import orders as serializers
from portal.api.views.base import ListView, Own, View, compressed
from trading.orders import services, states
from trading.orders.entry.preview import preview_order
from trading.orders.exits import brackets, flatten, setting
from trading.orders.models import Fill, Order, Step
from trading.orders.terms import Ticket


@extend_schema_view(
    get=extend_schema(parameters=[OpenApiParameter("open", bool, description="Only open orders.")])
)
@compressed
class Orders(Own, ListView):
    queryset = Order.objects.all()
    serializer_class = serializers.OrderSerializer

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        only_open = asked(self.request, "open", BooleanField())
        return queryset.filter(status__in=states.OPEN) if only_open else queryset

    @extend_schema(request=serializers.NewOrderSerializer, responses={201: serializers.OrderSerializer})
    def post(self, request: Request) -> Response:
        """Place an order. It is `pending` until the exchange answers."""
        given = read(serializers.NewOrderSerializer, request)
        order = services.place_order(account_id=account_id_of(request), by=user_of(request), **given)
        return _one(order, 201, serializers.NewOrderSerializer, request)


class OneOrder(Own, RetrieveAPIView[Order]):
    queryset = Order.objects.all()
    serializer_class = serializers.OrderSerializer
    lookup_field = "id"

    @extend_schema(request=serializers.AmendmentSerializer, responses={202: serializers.OrderSerializer})
    def patch(self, request: Request, id: int) -> Response:
        """Ask for an amendment. The order keeps its terms until the exchange accepts the new ones."""
        given = read(serializers.AmendmentSerializer, request)
        order = services.amend_order(
            account_id=account_id_of(request), order_id=id, by=user_of(request), **given
        )
        return _one(order, 202, serializers.AmendmentSerializer, request)

    @extend_schema(responses={202: serializers.OrderSerializer})
    def delete(self, request: Request, id: int) -> Response:
        """Ask to cancel what is unfilled."""
        order = services.cancel_order(account_id=account_id_of(request), order_id=id, by=user_of(request))
        return Response(write(serializers.OrderSerializer, order), status=202)


class OrderExits(View):
    @extend_schema(request=serializers.BracketSerializer, responses=serializers.OrderSerializer)
    def patch(self, request: Request, id: int) -> Response:
        """Change the exits that the order's later fills will get. Null removes one. An omitted one stays."""
        given = read(serializers.BracketSerializer, request)
        order = brackets.change_bracket(
            account_id=account_id_of(request), order_id=id, by=user_of(request), **given
        )
        return _one(order, 200, serializers.BracketSerializer, request)


class Steps(ListView):
    """Each status that the order reached, newest first."""

    queryset = Step.objects.none()
    serializer_class = serializers.StepSerializer
    pagination_class = OnePage

    def get_queryset(self) -> QuerySet[Step]:
        return Order.objects.get(account=account_id_of(self.request), id=self.kwargs["id"]).steps.order_by(
            "-id"
        )


class Pair(View):
    @extend_schema(request=serializers.NewPairSerializer, responses={201: serializers.OrdersSerializer})
    def post(self, request: Request) -> Response:
        """Place two orders of which one cancels the other, lot for lot."""
        given = read(serializers.NewPairSerializer, request)["orders"]
        first, second = (Ticket(each.pop("client_order_id"), **each) for each in given)
        orders = services.place_pair(
            account_id=account_id_of(request), first=first, second=second, by=user_of(request)
        )
        return _several(orders, 201, serializers.NewPairSerializer, request)


class CancelAll(View):
    @extend_schema(request=serializers.CancelAllSerializer, responses={202: serializers.OrdersSerializer})
    def post(self, request: Request) -> Response:
        """Ask to cancel every open order."""
        given = read(serializers.CancelAllSerializer, request)
        orders = flatten.cancel_all(account_id=account_id_of(request), by=user_of(request), **given)
        return _several(orders, 202, serializers.CancelAllSerializer, request)


class ClosePosition(View):
    @extend_schema(request=serializers.KeySerializer, responses={201: serializers.OrdersSerializer})
    def post(self, request: Request, contract: str) -> Response:
        """Close lots at the market. Exits shrink to match; closing all cancels its other orders."""
        given = read(serializers.KeySerializer, request)
        orders = flatten.close_position(
            account_id=account_id_of(request), contract=contract, by=user_of(request), **given
        )
        return _several(orders, 201, serializers.KeySerializer, request)


class ReversePosition(View):
    @extend_schema(request=serializers.ClientIdSerializer, responses={201: serializers.OrdersSerializer})
    def post(self, request: Request, contract: str) -> Response:
        """Close the position at the market, and then open as many lots on the other side."""
        given = read(serializers.ClientIdSerializer, request)
        orders = flatten.reverse_position(
            account_id=account_id_of(request), contract=contract, by=user_of(request), **given
        )
        return _several(orders, 201, serializers.ClientIdSerializer, request)


class Exits(View):
    @extend_schema(request=serializers.ExitsSerializer, responses=serializers.OrdersSerializer)
    def put(self, request: Request, contract: str) -> Response:
        """Give the whole position this take-profit and stop-loss. One that is left out is cleared."""
        given = read(serializers.ExitsSerializer, request)
        orders = setting.set_exits(
            account_id=account_id_of(request), contract=contract, by=user_of(request), **given
        )
        return _several(orders, 200, serializers.ExitsSerializer, request)


class Flatten(View):
    @extend_schema(request=serializers.KeySerializer, responses={201: serializers.OrdersSerializer})
    def post(self, request: Request) -> Response:
        """Cancel every order and close every position. A close that is refused is listed as `denied`."""
        # Generated clients share this body with closing one position. The answer lists `quantity` as ignored.
        key = read(serializers.KeySerializer, request)["client_order_id"]
        orders = flatten.flatten(account_id=account_id_of(request), by=user_of(request), client_order_id=key)
        return _several(orders, 201, serializers.ClientIdSerializer, request)


class Preview(View):
    @extend_schema(request=serializers.TermsSerializer, responses=serializers.PreviewSerializer)
    def post(self, request: Request) -> Response:
        """The checks of a new order, with nothing reserved."""
        preview = preview_order(
            account_id=account_id_of(request), **read(serializers.TermsSerializer, request)
        )
        # A client may preview the very body that it will place.
        unknown = ignored(serializers.NewOrderSerializer, request)
        return Response({**serializers.PreviewSerializer(preview).data, **unknown})


@extend_schema_view(
    get=extend_schema(parameters=[OpenApiParameter("contract", str, description="Only this contract's.")])
)
@compressed
class Fills(Own, ListView):
    queryset = Fill.objects.all()
    serializer_class = serializers.FillSerializer

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        contract = asked(self.request, "contract", CharField(allow_blank=True))
        return queryset.filter(contract=contract) if contract else queryset


class Confirmation(Own, RetrieveAPIView[Fill]):
    queryset = Fill.objects.select_related("account", "order")
    serializer_class = serializers.ConfirmationSerializer
    lookup_field = "id"


def _one(order: Order, status: int, body: type[ApiSerializer], request: Request) -> Response:
    return Response(write(serializers.OrderSerializer, order) | ignored(body, request), status=status)


def _several(orders: list[Order], status: int, body: type[ApiSerializer], request: Request) -> Response:
    results = [write(serializers.OrderSerializer, order) for order in orders]
    return Response({"results": results, **ignored(body, request)}, status=status)
