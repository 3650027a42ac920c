from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from accounts.core import clock
from portal.api.access import account_id_of
from portal.api.fields import validate
from portal.api.pages import OnePage
from portal.api.serializers import charts as serializers
from portal.api.views.base import ListView, View, compressed
from trading.charts import bars, continuous, equity, stakes
from trading.markets.contracts import Contract, UnknownContract
from trading.markets.selectors import rulebook
from trading.orders.entry import price_demand


@compressed
class Bars(View):
    permission_classes = [IsAuthenticated]

    @extend_schema(parameters=[serializers.BarQuerySerializer], responses=serializers.BarsSerializer)
    def get(self, request: Request, code: str) -> Response:
        """The newest bars, oldest first. Any LME contract gives those of its metal's 3-month price."""
        contract = _contract(code)
        query = validate(serializers.BarQuerySerializer, request.query_params.dict())
        price_demand.note(price_demand.ASKED, [contract.code])
        earlier = continuous.earlier_months(contract) if query.pop("continuous") else []
        found = bars.read(symbol=contract.symbol, earlier=earlier, **query)
        rows = [{"contract": contract.code, "time": at.start, **bar._asdict()} for at, bar in found.items()]
        older = None
        if len(rows) == query["limit"]:
            older = replace_query_param(request.build_absolute_uri(), "before", min(found).start.isoformat())
        return Response(serializers.BarsSerializer({"results": rows, "next": older}).data)


class Stakes(View):
    @extend_schema(parameters=[serializers.StakesQuerySerializer], responses=serializers.StakesSerializer)
    def get(self, request: Request, code: str) -> Response:
        """What it takes to work out the account's profit and margin ratio at any price of this contract."""
        query = validate(serializers.StakesQuerySerializer, {"lots": request.query_params.getlist("lots")})
        found = stakes.of(account_id=account_id_of(request), contract=_contract(code), **query)
        return Response(serializers.StakesSerializer(found).data)


class Equity(ListView):
    """The account at each of its last 500 day closes, oldest first."""

    serializer_class = serializers.EquitySerializer
    pagination_class = OnePage

    def get_queryset(self) -> Any:
        return equity.history(account_id=account_id_of(self.request))


def _contract(code: str) -> Contract:
    try:
        return rulebook().resolve(code, clock.now())
    except UnknownContract:
        raise Http404 from None
