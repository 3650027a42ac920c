from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.access import account_id_of
from portal.api.fields import read, validate
from portal.api.pages import OnePage
from portal.api.planning import serializers
from portal.api.views.base import ListView, View, compressed
from trading.orders.terms import Side
from trading.planning.price_moves import price_moves
from trading.planning.sizing import size_for_risk
from trading.planning.ways_out import ways_out


class OrderSize(View):
    @extend_schema(request=serializers.RiskSerializer, responses=serializers.SizeSerializer)
    def post(self, request: Request) -> Response:
        """The most lots that lose no more than `risk` if the stop-loss fills at its price."""
        given = read(serializers.RiskSerializer, request)
        size = size_for_risk(account_id=account_id_of(request), side=Side(given.pop("side")), **given)
        return Response(serializers.SizeSerializer(size).data)


class WaysOut(View):
    serializer_class = serializers.WaysOutSerializer

    def get(self, request: Request) -> Response:
        """What would end a margin call at the quoted prices: a deposit, or closing these lots."""
        return Response(self.get_serializer(ways_out(account_id=account_id_of(request))).data)


@compressed
@extend_schema_view(get=extend_schema(parameters=[serializers.MovingSerializer]))
class PriceMoves(ListView):
    """The account if prices move by -20% to +20%, in steps of 0.5. No order is taken to fill."""

    serializer_class = serializers.PriceMoveSerializer
    pagination_class = OnePage

    def get_queryset(self) -> Any:
        given = validate(serializers.MovingSerializer, self.request.query_params.dict())
        return price_moves(account_id=account_id_of(self.request), **given)
