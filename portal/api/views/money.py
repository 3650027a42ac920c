from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.customers.models import BankAccount
from accounts.funding.models import Withdrawal
from accounts.ledger.models import Posting
from portal.api.access import account_id_of, user_of
from portal.api.fields import KEY_SYNTAX, read, validate_key
from portal.api.serializers import money as serializers
from portal.api.views.base import ListView, Own, View
from trading.treasury import withdrawals

KEY = "Idempotency-Key"
KEY_PARAMETER = OpenApiParameter(
    KEY, location="header", required=True, pattern="^[!-~]{1,64}$", description="Repeat it to retry."
)


def key_of(request: Request) -> str:
    key = request.headers.get(KEY, "")
    if not KEY_SYNTAX.match(key):
        raise s.ValidationError({KEY: validate_key.message})
    return key


class OwnBankAccount(View):
    serializer_class = serializers.BankAccountSerializer

    def get(self, request: Request) -> Response:
        """Where withdrawals are paid."""
        return Response(self.get_serializer(BankAccount.objects.get(customer__user=user_of(request))).data)


class Withdrawals(Own, ListView):
    queryset = Withdrawal.objects.all()
    serializer_class = serializers.WithdrawalSerializer

    @extend_schema(
        request=serializers.NewWithdrawalSerializer,
        responses={201: serializers.WithdrawalSerializer},
        parameters=[KEY_PARAMETER],
    )
    def post(self, request: Request) -> Response:
        """Ask to withdraw. The amount is held until staff pay or release it."""
        key = key_of(request)
        withdrawal = withdrawals.request_withdrawal(
            account_id=account_id_of(request),
            idempotency_key=key,
            **read(serializers.NewWithdrawalSerializer, request),
        )
        return Response(self.get_serializer(withdrawal).data, status=201)


class OneWithdrawal(Own):
    queryset = Withdrawal.objects.all()
    serializer_class = serializers.WithdrawalSerializer
    lookup_field = "id"

    def get(self, request: Request, id: int) -> Response:
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(responses={200: serializers.WithdrawalSerializer})
    def delete(self, request: Request, id: int) -> Response:
        """Take back a request that is still held."""
        withdrawal = withdrawals.release_withdrawal(withdrawal_id=self.get_object().id, by=user_of(request))
        return Response(self.get_serializer(withdrawal).data)


class Movements(Own, ListView):
    """Every movement of the account's cash."""

    queryset = Posting.objects.select_related("entry")
    serializer_class = serializers.MovementSerializer
