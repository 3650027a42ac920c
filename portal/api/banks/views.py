from django.conf import settings
from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.customers.banks import BANKS
from accounts.funding.bank import signatures, webhook
from accounts.funding.bank.matching import Verdict
from accounts.funding.bank.reports import outcome_of
from accounts.funding.models import Supplier
from portal.api.banks import serializers
from portal.api.fields import read
from portal.api.views.bank import BadSignature
from portal.api.views.base import View

SEPAY_TIMESTAMP = "X-SePay-Timestamp"
SEPAY_SIGNATURE = "X-SePay-Signature"
CASSO_SIGNATURE = "X-Casso-Signature"


class Banks(View):
    permission_classes = [IsAuthenticated]
    serializer_class = serializers.BanksSerializer

    def get(self, request: Request) -> Response:
        """The banks to choose from. A `bank_name` that is not among them is still taken."""
        return Response(self.get_serializer({"results": BANKS, "next": None}).data)


class Sepay(View):
    authentication_classes = []
    permission_classes = []

    @extend_schema(
        request=serializers.SepayTransferSerializer,
        responses=serializers.SupplierReceiptSerializer,
        parameters=[
            OpenApiParameter(SEPAY_TIMESTAMP, location="header", description="Unix seconds."),
            OpenApiParameter(
                SEPAY_SIGNATURE,
                location="header",
                description="Without it, send `Authorization: Apikey KEY`.",
            ),
        ],
    )
    def post(self, request: Request) -> Response:
        """SePay reports a transfer. Not found unless its secret is set."""
        if not settings.SEPAY_SECRET:
            raise Http404
        if not signatures.is_from_sepay(
            secret=settings.SEPAY_SECRET,
            body=request.body,
            authorization=request.headers.get("Authorization", ""),
            timestamp=request.headers.get(SEPAY_TIMESTAMP, ""),
            signature=request.headers.get(SEPAY_SIGNATURE, ""),
        ):
            raise BadSignature
        given = read(serializers.SepayTransferSerializer, request)
        verdict = webhook.receive_from_supplier(
            supplier=Supplier.SEPAY,
            key=str(given["id"]),
            bank_accounts=[given["accountNumber"], given["subAccount"]],
            amount=given["transferAmount"] * (1 if given["transferType"] == "in" else -1),
            memo=given["content"] or given["description"],
            reference=given["referenceCode"],
            at=given["transactionDate"],
            balance=given["accumulated"],
        )
        return _receipt(verdict)


class Casso(View):
    authentication_classes = []
    permission_classes = []

    @extend_schema(
        request=serializers.CassoCallSerializer,
        responses=serializers.SupplierReceiptSerializer,
        parameters=[OpenApiParameter(CASSO_SIGNATURE, location="header", required=True)],
    )
    def post(self, request: Request) -> Response:
        """Casso reports a transfer, by version 2 of its webhook. Not found unless its secret is set."""
        if not settings.CASSO_SECRET:
            raise Http404
        signature = request.headers.get(CASSO_SIGNATURE, "")
        if not signatures.is_from_casso(secret=settings.CASSO_SECRET, body=request.body, signature=signature):
            raise BadSignature
        given = read(serializers.CassoCallSerializer, request)["data"]
        verdict = webhook.receive_from_supplier(
            supplier=Supplier.CASSO,
            key=str(given["id"]),
            bank_accounts=[given["accountNumber"], given["virtualAccountNumber"]],
            amount=given["amount"],
            memo=given["description"],
            reference=given["reference"],
            at=given["transactionDateTime"],
            balance=given["runningBalance"],
            payer=given["counterAccountName"],
            payer_account=given["counterAccountNumber"],
        )
        return _receipt(verdict)


def _receipt(verdict: Verdict | None) -> Response:
    """An ignored transfer is a success too, or the supplier would send it again."""
    outcome = outcome_of(verdict.finding) if verdict else serializers.IGNORED
    return Response(serializers.SupplierReceiptSerializer({"success": True, "outcome": outcome}).data)
