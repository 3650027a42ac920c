from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response

from accounts.notices.models import Notice
from portal.api.access import account_id_of
from portal.api.pages import OnePage
from portal.api.serializers.account import (
    AccountSerializer,
    MarginCallSerializer,
    NoticeSerializer,
    PositionSerializer,
)
from portal.api.views.base import ListView, Own, View, compressed
from trading.risk.models import MarginCall
from trading.risk.selectors import overview


class AccountFigures(View):
    serializer_class = AccountSerializer

    def get(self, request: Request) -> Response:
        """The account's figures at the latest prices."""
        return Response(AccountSerializer(overview(account_id_of(request))).data)


class Positions(ListView):
    """Open positions, by contract."""

    serializer_class = PositionSerializer
    pagination_class = OnePage

    def get_queryset(self) -> Any:
        return overview(account_id_of(self.request)).valuation.positions


class MarginCalls(Own, ListView):
    queryset = MarginCall.objects.all()
    serializer_class = MarginCallSerializer


@compressed
class Notices(Own, ListView):
    queryset = Notice.objects.all()
    serializer_class = NoticeSerializer
