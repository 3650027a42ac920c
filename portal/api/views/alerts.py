from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.access import account_id_of
from portal.api.fields import read
from portal.api.serializers import alerts as serializers
from portal.api.views.base import ListView, Own, View
from trading.alerts import services, watchlist
from trading.alerts.models import Alert


def _watchlist(request: Request) -> Response:
    contracts = watchlist.contracts(account_id=account_id_of(request))
    return Response(serializers.WatchlistSerializer({"contracts": contracts}).data)


class Watchlist(View):
    serializer_class = serializers.WatchlistSerializer

    def get(self, request: Request) -> Response:
        return _watchlist(request)

    @extend_schema(request=serializers.WatchSerializer)
    def post(self, request: Request) -> Response:
        """Add a contract, up to 50."""
        watchlist.add(account_id=account_id_of(request), **read(serializers.WatchSerializer, request))
        return _watchlist(request)


class Watched(View):
    @extend_schema(responses={200: serializers.WatchlistSerializer})
    def delete(self, request: Request, contract: str) -> Response:
        watchlist.remove(account_id=account_id_of(request), contract=contract)
        return _watchlist(request)


class Alerts(Own, ListView):
    queryset = Alert.objects.all()
    serializer_class = serializers.AlertSerializer

    @extend_schema(request=serializers.NewAlertSerializer, responses={201: serializers.AlertSerializer})
    def post(self, request: Request) -> Response:
        """Ask for one notice when a price is reached. Up to 50 may be waiting."""
        alert = services.set_alert(
            account_id=account_id_of(request), **read(serializers.NewAlertSerializer, request)
        )
        return Response(self.get_serializer(alert).data, status=201)


class OneAlert(View):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: int) -> Response:
        services.delete_alert(account_id=account_id_of(request), alert_id=id)
        return Response(status=204)
