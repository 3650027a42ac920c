from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.generics import RetrieveAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.access import account_id_of, user_of
from portal.api.fields import read
from portal.api.shapes.orders import (
    AmendmentShape,
    FillShape,
    NewOrderShape,
    OrderShape,
    PreviewShape,
    TermsShape,
)
from portal.api.views.base import ListView, Own, View
from trading.orders import services, states
from trading.orders.models import Fill, Order


@extend_schema_view(
    get=extend_schema(parameters=[OpenApiParameter("open", bool, description="Only open orders.")])
)
class Orders(Own, ListView):
    queryset = Order.objects.all()
    serializer_class = OrderShape

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        only_open = self.request.query_params.get("open") in ("true", "1")
        return queryset.filter(status__in=states.OPEN) if only_open else queryset

    @extend_schema(request=NewOrderShape, responses={201: OrderShape})
    def post(self, request: Request) -> Response:
        """Place an order. It is `pending` until the exchange answers."""
        given = read(NewOrderShape, request)
        order = services.place_order(account_id=account_id_of(request), by=user_of(request), **given)
        return Response(OrderShape(order).data, status=201)


class OneOrder(Own, RetrieveAPIView[Order]):
    queryset = Order.objects.all()
    serializer_class = OrderShape
    lookup_field = "id"

    @extend_schema(request=AmendmentShape, responses={202: OrderShape})
    def patch(self, request: Request, id: int) -> Response:
        """Ask for an amendment. The order keeps its terms until the exchange accepts the new ones."""
        given = read(AmendmentShape, request)
        order = services.amend_order(
            account_id=account_id_of(request), order_id=id, by=user_of(request), **given
        )
        return Response(OrderShape(order).data, status=202)

    @extend_schema(responses={202: OrderShape})
    def delete(self, request: Request, id: int) -> Response:
        """Ask to cancel what is unfilled."""
        order = services.cancel_order(account_id=account_id_of(request), order_id=id, by=user_of(request))
        return Response(OrderShape(order).data, status=202)


class Preview(View):
    @extend_schema(request=TermsShape, responses=PreviewShape)
    def post(self, request: Request) -> Response:
        """The checks of a new order, with nothing reserved."""
        preview = services.preview_order(account_id=account_id_of(request), **read(TermsShape, request))
        return Response(PreviewShape(preview).data)


class Fills(Own, ListView):
    queryset = Fill.objects.all()
    serializer_class = FillShape
