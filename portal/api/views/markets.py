from datetime import timedelta
from typing import Any

from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.core import clock
from portal.api.access import user_of
from portal.api.pages import OnePage
from portal.api.serializers import markets as serializers
from portal.api.views.base import ListView, View, compressed
from trading.fees.selectors import tariff_of_login
from trading.markets import prices
from trading.markets.contracts import UnknownContract
from trading.markets.selectors import rulebook
from trading.orders.entry import price_demand

NEAREST = 12
AHEAD = timedelta(days=100)


@compressed
class Products(ListView):
    permission_classes = [IsAuthenticated]
    serializer_class = serializers.ProductSerializer
    pagination_class = OnePage

    def get_queryset(self) -> Any:
        rules, now, tariff = rulebook(), clock.now(), tariff_of_login(user_id=user_of(self.request).id)
        return [
            serializers.product_of(product, rules, now, tariff)
            for product in rules.products.values()
            if rules.listed(product, now)
        ]


class OneProduct(View):
    permission_classes = [IsAuthenticated]
    serializer_class = serializers.ProductTermsSerializer

    def get(self, request: Request, code: str) -> Response:
        rules = rulebook()
        if code not in rules.products:
            raise Http404
        tariff = tariff_of_login(user_id=user_of(request).id)
        terms = serializers.terms_of(rules.products[code], rules, clock.now(), tariff)
        return Response(self.get_serializer(terms).data)


@extend_schema_view(get=extend_schema(parameters=[OpenApiParameter("product")]))
class Expiries(ListView):
    """Listed contracts whose long positions are closed out within 100 days, or a product's nearest 12."""

    permission_classes = [IsAuthenticated]
    serializer_class = serializers.ContractSerializer
    pagination_class = OnePage

    def get_queryset(self) -> Any:
        rules, now, wanted = rulebook(), clock.now(), self.request.query_params.get("product")
        products = [each for code, each in rules.products.items() if wanted in (None, code)]
        contracts = [contract for each in products for contract in rules.listed(each, now)[:NEAREST]]
        price_demand.note(price_demand.SHOWN, (contract.code for contract in contracts if wanted))
        quotes = prices.latest(contract.code for contract in contracts)
        found = [serializers.contract_of(each, quotes.get(each.code), rules, now) for each in contracts]
        soon = [each for each in found if wanted or each["long_close_out"] <= now + AHEAD]
        return sorted(soon, key=lambda each: each["long_close_out"])


class OneContract(View):
    permission_classes = [IsAuthenticated]
    serializer_class = serializers.ContractSerializer

    def get(self, request: Request, code: str) -> Response:
        """Any month that the product can list, past or future. An LME rolling symbol gives today's."""
        rules = rulebook()
        try:
            contract = rules.resolve(code, clock.now())
        except UnknownContract:
            raise Http404 from None
        price_demand.note(price_demand.ASKED, [contract.code])
        quote = prices.latest([contract.code]).get(contract.code)
        return Response(
            serializers.ContractSerializer(serializers.contract_of(contract, quote, rules, clock.now())).data
        )


@compressed
class Quotes(ListView):
    """Every listed contract that has a price."""

    permission_classes = [IsAuthenticated]
    serializer_class = serializers.QuoteSerializer
    pagination_class = OnePage

    def get_queryset(self) -> Any:
        rules, now, quotes = rulebook(), clock.now(), prices.all_latest()
        listed = (
            contract.code for product in rules.products.values() for contract in rules.listed(product, now)
        )
        return [serializers.quote_of(quotes[code], rules, now) for code in listed if code in quotes]
