from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.access import account_id_of
from portal.api.fields import read
from portal.api.shapes import alerts as shapes
from portal.api.views.base import ListView, Own, View
from trading.alerts import services, watchlist
from trading.alerts.models import Alert


def _watchlist(request: Request) -> Response:
    contracts = watchlist.contracts(account_id=account_id_of(request))
    return Response(shapes.WatchlistShape({"contracts": contracts}).data)


class Watchlist(View):
    serializer_class = shapes.WatchlistShape

    def get(self, request: Request) -> Response:
        return _watchlist(request)

    @extend_schema(request=shapes.WatchShape)
    def post(self, request: Request) -> Response:
        """Add a contract, up to 50."""
        watchlist.add(account_id=account_id_of(request), **read(shapes.WatchShape, request))
        return _watchlist(request)


class Watched(View):
    @extend_schema(responses={200: shapes.WatchlistShape})
    def delete(self, request: Request, contract: str) -> Response:
        watchlist.remove(account_id=account_id_of(request), contract=contract)
        return _watchlist(request)


class Alerts(Own, ListView):
    queryset = Alert.objects.all()
    serializer_class = shapes.AlertShape

    @extend_schema(request=shapes.NewAlertShape, responses={201: shapes.AlertShape})
    def post(self, request: Request) -> Response:
        """Ask for one notice when a price is reached. Up to 50 may be waiting."""
        alert = services.set_alert(account_id=account_id_of(request), **read(shapes.NewAlertShape, request))
        return Response(self.get_serializer(alert).data, status=201)


class OneAlert(View):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: int) -> Response:
        services.delete_alert(account_id=account_id_of(request), alert_id=id)
        return Response(status=204)
