"""Customers' statements, and for staff the prices that revise them."""

from typing import Any

from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.fields import IntegerField
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.controls import proposals
from portal.api import files
from portal.api.access import account_id_of, user_of
from portal.api.fields import asked, read
from portal.api.serializers.statements import (
    FinalPriceSerializer,
    NewFinalPriceSerializer,
    NewRestatementSerializer,
    RestatementSerializer,
    StatementDaySerializer,
    StatementSerializer,
)
from portal.api.views.base import Download, ListView, View
from portal.api.views.office import PROPOSED, StaffView, proposed
from trading.settlement import documents, final_prices, statements
from trading.settlement.models import DayClose, FinalPrice, Restatement
from trading.settlement.restating import proposals as restating
from trading.settlement.statements import Issued, Period

_PERIOD = OpenApiParameter("period", str, "path", description="A day, 2026-03-09, or a month, 2026-03.")
_VERSION = OpenApiParameter("version", int, description="An earlier one, of a statement that was restated.")


def found(account_id: int, period: Period, version: int | None = None) -> Issued:
    if (statement := statements.issued(account_id=account_id, period=period, version=version)) is None:
        raise Http404
    return statement


def _own(request: Request, period: Period) -> Issued:
    return found(account_id_of(request), period, asked(request, "version", IntegerField(min_value=1)))


def as_file(statement: Issued, kind: str) -> HttpResponse:
    content = documents.pdf(statement) if kind == "pdf" else documents.xlsx(statement)
    version = f"-v{statement.version}" if statement.restatements else ""
    return files.download(f"{statement.figures.account}-{statement.period}{version}.{kind}", content)


class Days(ListView):
    """The trade dates for which there is a statement."""

    queryset = DayClose.objects.none()
    serializer_class = StatementDaySerializer

    def get_queryset(self) -> Any:
        return statements.closed_days(account_id_of(self.request))


class OneStatement(View):
    @extend_schema(parameters=[_PERIOD, _VERSION], responses=StatementSerializer)
    def get(self, request: Request, period: Period) -> Response:
        """Once the period's last trade date has closed."""
        return Response(StatementSerializer(_own(request, period)).data)


class StatementFile(Download):
    @extend_schema(
        operation_id="statements_download",
        parameters=[_PERIOD, _VERSION, OpenApiParameter("kind", str, "path", enum=list(files.TYPES))],
        responses={(200, media): OpenApiTypes.BINARY for media in files.TYPES.values()},
    )
    def get(self, request: Request, period: Period, kind: str) -> HttpResponse:
        return as_file(_own(request, period), kind)


class Restatements(StaffView, ListView):
    needs = {"GET": "settlement.view_restatement", "POST": restating.PROCEDURE.permission}
    queryset = Restatement.objects.all()
    serializer_class = RestatementSerializer

    @extend_schema(request=NewRestatementSerializer, responses=PROPOSED)
    def post(self, request: Request) -> Response:
        """Propose other settlement prices for a day that has closed."""
        given = read(NewRestatementSerializer, request)
        return proposed(proposals.propose(restating.draft(**given, by=user_of(request))))


class FinalPrices(StaffView, ListView):
    needs = {"GET": "settlement.view_finalprice", "POST": final_prices.PROCEDURE.permission}
    queryset = FinalPrice.objects.all()
    serializer_class = FinalPriceSerializer

    @extend_schema(request=NewFinalPriceSerializer, responses=PROPOSED)
    def post(self, request: Request) -> Response:
        """Propose a cash-settled contract's final settlement price, or a correction of it."""
        given = read(NewFinalPriceSerializer, request)
        return proposed(proposals.propose(final_prices.draft(**given, by=user_of(request))))
