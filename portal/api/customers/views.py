from datetime import date
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.fields import DateField
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.controls import contacts
from accounts.core.redis import rate_limits
from accounts.customers import details
from accounts.customers.models import Customer, DetailChange
from accounts.profiles import account_file, sending, services
from accounts.profiles.selectors import live_codes
from portal.api.access import account_id_of, user_of
from portal.api.customers import serializers
from portal.api.fields import ApiSerializer, asked, ignored, read
from portal.api.files import TYPES, download
from portal.api.serializers.controls import ProposalSerializer
from portal.api.views.base import Download, ListView, View
from portal.api.views.controls import OnAccount
from portal.api.views.money import KEY_PARAMETER, key_of
from trading.treasury import approvals

FILES_A_MINUTE = 3


def _profile(request: Request) -> Response:
    customer = Customer.objects.select_related("user", "account").get(account=account_id_of(request))
    profile = details.of(customer) | {
        "account": customer.account.number,
        "can_change_phone": sending.can_text(),
        "pending": live_codes(customer.account.id).defer("code"),
    }
    return Response(serializers.ProfileSerializer(profile).data)


class Profile(View):
    serializer_class = serializers.ProfileSerializer

    def get(self, request: Request) -> Response:
        """The customer's details on record."""
        return _profile(request)


class NewContact(View):
    detail_name: str
    serializer_class: type[ApiSerializer]

    @extend_schema(responses={202: serializers.PendingContactSerializer})
    def post(self, request: Request) -> Response:
        """Send a code to the new address. Nothing changes until it is confirmed."""
        given = read(self.serializer_class, request)
        address = given.pop(self.detail_name)
        sent = services.send_code(user=user_of(request), detail=self.detail_name, address=address, **given)
        return Response(serializers.PendingContactSerializer(sent).data, status=202)


class NewEmail(NewContact):
    detail_name, serializer_class = "email", serializers.NewEmailSerializer


class NewPhone(NewContact):
    detail_name, serializer_class = "phone", serializers.NewPhoneSerializer


class ContactConfirmation(View):
    @extend_schema(request=serializers.ContactCodeSerializer, responses=serializers.ProfileSerializer)
    def post(self, request: Request, detail: str) -> Response:
        """Make the change. The old address is told, and withdrawals wait."""
        given = read(serializers.ContactCodeSerializer, request)
        services.confirm(account_id=account_id_of(request), detail=detail, **given)
        return _profile(request)


class OwnFile(Download):
    @extend_schema(
        parameters=[OpenApiParameter(name, date) for name in ("from", "to")],
        responses={(200, TYPES["zip"]): bytes},
    )
    def get(self, request: Request) -> HttpResponse:
        """The account's records and documents. `from` and `to` narrow the records that have a date."""
        first_day, last_day = (asked(request, name, DateField()) for name in ("from", "to"))
        account_id, limit = account_id_of(request), min(settings.REQUESTS_PER_MINUTE, FILES_A_MINUTE)
        rate_limits.count(what="file", who=str(account_id), per_minute=limit)
        scope = account_file.Scope(
            account_id=account_id, for_auditor=False, first_day=first_day, last_day=last_day
        )
        return download(*account_file.build(scope, most_rows=account_file.MOST_ROWS, by=user_of(request)))


@extend_schema_view(get=extend_schema(description="Every change of the customer's details."))
class Details(OnAccount, ListView):
    needs = {"GET": "customers.view_detailchange", "POST": "customers.change_account"}
    queryset = DetailChange.objects.select_related("by", "approved_by")
    serializer_class = serializers.DetailChangeSerializer

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(account=self.account_id)

    @extend_schema(
        request=serializers.NewDetailsSerializer, responses={202: serializers.ProposedDetailsSerializer}
    )
    def post(self, request: Request, number: str) -> Response:
        """Propose to change the details that are given. The bank account has a route of its own."""
        given = read(serializers.NewDetailsSerializer, request)
        proposal = contacts.propose(account_id=self.account_id, by=user_of(request), **given)
        unknown = ignored(serializers.NewDetailsSerializer, request)
        return Response({**ProposalSerializer(proposal).data, **unknown}, status=202)


class WithdrawalForCustomer(OnAccount):
    needs = {"POST": "funding.change_withdrawal"}

    @extend_schema(
        request=serializers.InstructionSerializer,
        responses={202: serializers.InstructedSerializer},
        parameters=[KEY_PARAMETER],
    )
    def post(self, request: Request, number: str) -> Response:
        """Hold a withdrawal on the customer's instruction, and propose its payment."""
        given = read(serializers.InstructionSerializer, request) | {"key": key_of(request)}
        entered = approvals.propose_withdrawal(account_id=self.account_id, by=user_of(request), **given)
        return Response(serializers.InstructedSerializer(entered).data, status=202)
