from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.generics import RetrieveAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BooleanField

from portal.api.access import account_id_of, user_of
from portal.api.fields import asked, read, write
from portal.api.pages import OnePage
from portal.api.shapes import orders as shapes
from portal.api.views.base import ListView, Own, View
from trading.orders import services, states
from trading.orders.entry.preview import preview_order
from trading.orders.exits import flatten
from trading.orders.models import Fill, Order, Step
from trading.orders.terms import Ticket


@extend_schema_view(
    get=extend_schema(parameters=[OpenApiParameter("open", bool, description="Only open orders.")])
)
class Orders(Own, ListView):
    queryset = Order.objects.all()
    serializer_class = shapes.OrderShape

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        only_open = asked(self.request, "open", BooleanField())
        return queryset.filter(status__in=states.OPEN) if only_open else queryset

    @extend_schema(request=shapes.NewOrderShape, responses={201: shapes.OrderShape})
    def post(self, request: Request) -> Response:
        """Place an order. It is `pending` until the exchange answers."""
        given = read(shapes.NewOrderShape, request)
        order = services.place_order(account_id=account_id_of(request), by=user_of(request), **given)
        return Response(write(shapes.OrderShape, order), status=201)


class OneOrder(Own, RetrieveAPIView[Order]):
    queryset = Order.objects.all()
    serializer_class = shapes.OrderShape
    lookup_field = "id"

    @extend_schema(request=shapes.AmendmentShape, responses={202: shapes.OrderShape})
    def patch(self, request: Request, id: int) -> Response:
        """Ask for an amendment. The order keeps its terms until the exchange accepts the new ones."""
        given = read(shapes.AmendmentShape, request)
        order = services.amend_order(
            account_id=account_id_of(request), order_id=id, by=user_of(request), **given
        )
        return Response(write(shapes.OrderShape, order), status=202)

    @extend_schema(responses={202: shapes.OrderShape})
    def delete(self, request: Request, id: int) -> Response:
        """Ask to cancel what is unfilled."""
        order = services.cancel_order(account_id=account_id_of(request), order_id=id, by=user_of(request))
        return Response(write(shapes.OrderShape, order), status=202)


class Steps(ListView):
    """Each status that the order reached, newest first."""

    queryset = Step.objects.none()
    serializer_class = shapes.StepShape
    pagination_class = OnePage

    def get_queryset(self) -> QuerySet[Step]:
        return Order.objects.get(account=account_id_of(self.request), id=self.kwargs["id"]).steps.order_by(
            "-id"
        )


class Pair(View):
    @extend_schema(request=shapes.NewPairShape, responses={201: shapes.OrdersShape})
    def post(self, request: Request) -> Response:
        """Place two orders of which one cancels the other, lot for lot."""
        given = read(shapes.NewPairShape, request)["orders"]
        first, second = (Ticket(each["client_order_id"], each["terms"], each["bracket"]) for each in given)
        orders = services.place_pair(
            account_id=account_id_of(request), first=first, second=second, by=user_of(request)
        )
        return _several(orders, 201)


class CancelAll(View):
    @extend_schema(request=shapes.CancelAllShape, responses={202: shapes.OrdersShape})
    def post(self, request: Request) -> Response:
        """Ask to cancel every open order."""
        given = read(shapes.CancelAllShape, request)
        return _several(
            flatten.cancel_all(account_id=account_id_of(request), by=user_of(request), **given), 202
        )


class ClosePosition(View):
    @extend_schema(request=shapes.KeyShape, responses={201: shapes.OrdersShape})
    def post(self, request: Request, contract: str) -> Response:
        """Cancel the contract's orders, and then close its position at the market."""
        given = read(shapes.KeyShape, request)
        orders = flatten.close_position(
            account_id=account_id_of(request), contract=contract, by=user_of(request), **given
        )
        return _several(orders, 201)


class Flatten(View):
    @extend_schema(request=shapes.KeyShape, responses={201: shapes.OrdersShape})
    def post(self, request: Request) -> Response:
        """Cancel every order and close every position. A close that is refused is listed as `denied`."""
        given = read(shapes.KeyShape, request)
        return _several(flatten.flatten(account_id=account_id_of(request), by=user_of(request), **given), 201)


class Preview(View):
    @extend_schema(request=shapes.TermsShape, responses=shapes.PreviewShape)
    def post(self, request: Request) -> Response:
        """The checks of a new order, with nothing reserved."""
        preview = preview_order(account_id=account_id_of(request), **read(shapes.TermsShape, request))
        return Response(shapes.PreviewShape(preview).data)


class Fills(Own, ListView):
    queryset = Fill.objects.all()
    serializer_class = shapes.FillShape


class Confirmation(Own, RetrieveAPIView[Fill]):
    queryset = Fill.objects.select_related("account", "order")
    serializer_class = shapes.ConfirmationShape
    lookup_field = "id"


def _several(orders: list[Order], status: int) -> Response:
    return Response(shapes.OrdersShape({"results": orders}).data, status=status)
