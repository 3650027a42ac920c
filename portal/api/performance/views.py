from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.pagination import Cursor
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api import files
from portal.api.access import account_id_of
from portal.api.fields import validate
from portal.api.pages import NewestFirst
from portal.api.performance import serializers
from portal.api.performance.serializers import PerformanceQuerySerializer
from portal.api.views.base import Download, ListView, View
from trading.performance import selectors, workbook


class _NewestTradesFirst(NewestFirst):
    """The usual cursor, over a list in place of a queryset."""

    def paginate_queryset(self, queryset: Any, request: Any, view: Any = None) -> list[Any]:
        self.base_url, cursor = request.build_absolute_uri(), self.decode_cursor(request)
        older = [
            each for each in queryset if not (cursor and cursor.position) or each.id < int(cursor.position)
        ]
        self.page = older[::-1][: self.get_page_size(request)]
        self._last_id = self.page[-1].id if len(older) > len(self.page) else None
        return self.page

    def get_next_link(self) -> str | None:
        return self.encode_cursor(Cursor(0, False, self._last_id)) if self._last_id else None


@extend_schema(parameters=[PerformanceQuerySerializer])
class ClosedTrades(ListView):
    """One row for each opening fill that a closing one used, newest first."""

    serializer_class = serializers.ClosedTradeSerializer
    pagination_class = _NewestTradesFirst

    def get_queryset(self) -> Any:
        return selectors.trades_closed(account_id=account_id_of(self.request), **_period(self.request))


class Today(View):
    serializer_class = serializers.TradingDaySerializer

    def get(self, request: Request) -> Response:
        """What the account has earned since its last day close, at the latest prices."""
        return Response(self.get_serializer(selectors.today(account_id=account_id_of(request))).data)


class Performance(View):
    @extend_schema(parameters=[PerformanceQuerySerializer], responses=serializers.PerformanceSerializer)
    def get(self, request: Request) -> Response:
        """What the account has earned by trading, by day and by product."""
        found = selectors.performance(account_id=account_id_of(request), **_period(request))
        return Response(serializers.PerformanceSerializer(found).data)


class PerformanceFile(Download):
    @extend_schema(
        operation_id="performance_download",
        parameters=[PerformanceQuerySerializer],
        responses={(200, files.TYPES["xlsx"]): OpenApiTypes.BINARY},
    )
    def get(self, request: Request) -> HttpResponse:
        found = selectors.performance(account_id=account_id_of(request), **_period(request))
        return files.download("performance.xlsx", workbook.xlsx(found))


def _period(request: Request) -> dict[str, Any]:
    return validate(PerformanceQuerySerializer, request.query_params.dict())
