from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response

from accounts.notices.models import Notice
from portal.api.access import account_id_of
from portal.api.pages import OnePage
from portal.api.shapes.account import AccountShape, MarginCallShape, NoticeShape, PositionShape
from portal.api.views.base import ListView, Own, View
from trading.risk.models import MarginCall
from trading.risk.selectors import overview


class AccountFigures(View):
    serializer_class = AccountShape

    def get(self, request: Request) -> Response:
        """The account's figures at the latest prices."""
        return Response(AccountShape(overview(account_id_of(request))).data)


class Positions(ListView):
    """Open positions, by contract."""

    serializer_class = PositionShape
    pagination_class = OnePage

    def get_queryset(self) -> Any:
        return overview(account_id_of(self.request)).valuation.positions


class MarginCalls(Own, ListView):
    queryset = MarginCall.objects.all()
    serializer_class = MarginCallShape


class Notices(Own, ListView):
    queryset = Notice.objects.all()
    serializer_class = NoticeShape
