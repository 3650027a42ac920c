from typing import Any

from django.http import Http404
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.core import clock
from portal.api.pages import OnePage
from portal.api.shapes import markets as shapes
from portal.api.views.base import ListView, View
from trading.markets import prices
from trading.markets.contracts import UnknownContract
from trading.markets.selectors import rulebook


class Products(ListView):
    permission_classes = [IsAuthenticated]
    serializer_class = shapes.ProductShape
    pagination_class = OnePage

    def get_queryset(self) -> Any:
        rules, now = rulebook(), clock.now()
        return [
            shapes.product_of(product, rules, now) for product in rules.products.values() if product.enabled
        ]


class OneContract(View):
    permission_classes = [IsAuthenticated]
    serializer_class = shapes.ContractShape

    def get(self, request: Request, code: str) -> Response:
        """Any month that the product can list, past or future."""
        rules = rulebook()
        try:
            contract = rules.contract(code)
        except UnknownContract:
            raise Http404 from None
        quote = prices.latest([contract.code]).get(contract.code)
        return Response(shapes.ContractShape(shapes.contract_of(contract, quote, rules, clock.now())).data)


class Quotes(ListView):
    """Every listed contract that has a price."""

    permission_classes = [IsAuthenticated]
    serializer_class = shapes.QuoteShape
    pagination_class = OnePage

    def get_queryset(self) -> Any:
        rules, now, quotes = rulebook(), clock.now(), prices.all_latest()
        listed = (
            contract.code for product in rules.products.values() for contract in rules.listed(product, now)
        )
        return [shapes.quote_of(quotes[code], rules, now) for code in listed if code in quotes]
