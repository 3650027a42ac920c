from typing import Any

from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api import files
from portal.api.access import account_id_of
from portal.api.serializers.statements import StatementDaySerializer, StatementSerializer
from portal.api.views.base import Download, ListView, View
from trading.settlement import documents, statements
from trading.settlement.models import DayClose
from trading.settlement.statements import Issued, Period

_PERIOD = OpenApiParameter("period", str, "path", description="A day, 2026-03-09, or a month, 2026-03.")


def found(account_id: int, period: Period) -> Issued:
    if (statement := statements.issued(account_id=account_id, period=period)) is None:
        raise Http404
    return statement


def as_file(statement: Issued, kind: str) -> HttpResponse:
    content = documents.pdf(statement) if kind == "pdf" else documents.xlsx(statement)
    return files.download(f"{statement.figures.account}-{statement.period}.{kind}", content)


class Days(ListView):
    """The trade dates for which there is a statement."""

    queryset = DayClose.objects.none()
    serializer_class = StatementDaySerializer

    def get_queryset(self) -> Any:
        return statements.closed_days(account_id_of(self.request))


class OneStatement(View):
    @extend_schema(parameters=[_PERIOD], responses=StatementSerializer)
    def get(self, request: Request, period: Period) -> Response:
        """Once the period's last trade date has closed."""
        return Response(StatementSerializer(found(account_id_of(request), period)).data)


class StatementFile(Download):
    @extend_schema(
        operation_id="statements_download",
        parameters=[_PERIOD, OpenApiParameter("kind", str, "path", enum=list(files.TYPES))],
        responses={(200, media): OpenApiTypes.BINARY for media in files.TYPES.values()},
    )
    def get(self, request: Request, period: Period, kind: str) -> HttpResponse:
        return as_file(found(account_id_of(request), period), kind)
