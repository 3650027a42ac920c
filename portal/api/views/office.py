from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.fields import ChoiceField
from rest_framework.filters import BaseFilterBackend
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.controls import audit, brokers, proposals
from accounts.controls.models import Proposal
from accounts.customers import services as customers
from accounts.customers.models import Account
from accounts.funding.models import Deposit, Withdrawal
from portal.api.access import IsPermittedStaff, user_of
from portal.api.fields import asked, read
from portal.api.serializers import office as serializers
from portal.api.serializers.account import AccountSerializer
from portal.api.serializers.controls import ProposalSerializer
from portal.api.views.base import ListView, View
from trading.orders.execution.corrections import take_over_error
from trading.orders.models import Break, Correction
from trading.risk.models import MarginCall
from trading.risk.selectors import overview
from trading.treasury import approvals, member_approvals, withdrawals

PROPOSED = {202: ProposalSerializer}


def proposed(proposal: Proposal) -> Response:
    return Response(ProposalSerializer(proposal).data, status=202)


class StaffView(View):
    permission_classes = [IsPermittedStaff]
    needs: dict[str, str]
    for_brokers: list[str] = []
    """The methods that read only through `get_queryset`."""
    commits_in_steps = False
    """It cannot run in one transaction with its audit record, so the trail says first that it has begun."""

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self.commits_in_steps and request.method == "POST":
            name = f"POST {request.path_info}"
            audit.record_act(name=name, verb=audit.Verb.BEGUN, given={}, by=user_of(request), account_id=None)

    def get_queryset(self) -> QuerySet[Any]:
        return brokers.visible(super().get_queryset(), self.request.user)


class StatusFilter(BaseFilterBackend):
    def filter_queryset(self, request: Request, queryset: Any, view: Any) -> Any:
        wanted = asked(request, "status", ChoiceField(queryset.model.Status.values))
        return queryset.filter(status=wanted) if wanted else queryset

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        known = view.queryset.model.Status.values
        return [{"name": "status", "in": "query", "schema": {"type": "string", "enum": known}}]


class ByStatus(StaffView, ListView):
    filter_backends = [StatusFilter]


class Accounts(ByStatus):
    needs = {"GET": "customers.view_account", "POST": "customers.add_account"}
    for_brokers = ["GET", "POST"]
    queryset = Account.objects.select_related("customer")
    serializer_class = serializers.ListedAccountSerializer

    @extend_schema(request=serializers.ApplicationSerializer, responses={201: serializers.OpenedSerializer})
    def post(self, request: Request) -> Response:
        """Open an account. A customer may hold only one."""
        application = customers.Application(**read(serializers.ApplicationSerializer, request))
        opened = brokers.open_account(application=application, by=user_of(request))
        return Response(serializers.OpenedSerializer(opened).data, status=201)


class OneAccount(StaffView):
    needs = {"GET": "customers.view_account"}
    for_brokers = ["GET"]
    queryset = Account.objects.all()
    serializer_class = AccountSerializer

    def get(self, request: Request, number: str) -> Response:
        return Response(AccountSerializer(overview(self.get_queryset().get(number=number).id)).data)


class Registration(StaffView):
    needs = {"POST": "customers.change_account"}

    @extend_schema(request=serializers.RegistrationSerializer, responses=serializers.ListedAccountSerializer)
    def post(self, request: Request, number: str) -> Response:
        """Record the exchange's id for the account, so that it can trade."""
        given = read(serializers.RegistrationSerializer, request)
        account = customers.register(account_id=Account.objects.get(number=number).id, **given)
        return Response(serializers.ListedAccountSerializer(account).data)


class ErrorTrade(StaffView):
    needs = {"POST": "orders.add_correction"}

    @extend_schema(
        request=serializers.ErrorTradeSerializer,
        responses={201: serializers.CorrectionSerializer, **PROPOSED},
    )
    def post(self, request: Request, id: int) -> Response:
        """Take a trade that the member made in error off the customer's account (Art. 32).

        It is done at once (201), unless `PORTAL_ERROR_TRADE_APPROVAL` makes it a proposal (202).
        """
        given = read(serializers.ErrorTradeSerializer, request)
        terms = {"fill_id": id, "to_account_id": given["to_account"].id, "reason": given["reason"]}
        if settings.ERROR_TRADE_APPROVAL:
            return proposed(
                proposals.propose(member_approvals.draft_error_trade(**terms, by=user_of(request)))
            )
        correction = take_over_error(**terms, by=user_of(request))
        return Response(serializers.CorrectionSerializer(correction).data, status=201)


class Corrections(StaffView, ListView):
    needs = {"GET": "orders.view_correction"}
    queryset = Correction.objects.exclude(fill=None).select_related(
        "fill__account", "fill__order", "moved_to"
    )
    serializer_class = serializers.CorrectionSerializer


class Breaks(StaffView, ListView):
    needs = {"GET": "orders.view_break"}
    queryset = Break.objects.select_related("account")
    serializer_class = serializers.BreakSerializer


class Deposits(StaffView, ListView):
    needs = {"GET": "funding.view_deposit", "POST": "funding.add_deposit"}
    for_brokers = ["GET"]
    queryset = Deposit.objects.select_related("account")
    serializer_class = serializers.DepositSerializer

    @extend_schema(request=serializers.NewDepositSerializer, responses=PROPOSED)
    def post(self, request: Request) -> Response:
        """Propose to credit a transfer that has arrived."""
        given = read(serializers.NewDepositSerializer, request) | {"by": user_of(request)}
        return proposed(approvals.propose_deposit(account_id=given.pop("account").id, **given))


class Withdrawals(ByStatus):
    needs = {"GET": "funding.view_withdrawal"}
    for_brokers = ["GET"]
    queryset = Withdrawal.objects.select_related("account")
    serializer_class = serializers.OfficeWithdrawalSerializer


class Payment(StaffView):
    needs = {"POST": "funding.change_withdrawal"}

    @extend_schema(request=None, responses=PROPOSED)
    def post(self, request: Request, id: int) -> Response:
        """Propose to pay a held withdrawal, if the account can still spare it."""
        return proposed(approvals.propose_payment(withdrawal_id=id, by=user_of(request)))


class Release(StaffView):
    needs = {"POST": "funding.change_withdrawal"}

    @extend_schema(request=serializers.ReleaseSerializer, responses=serializers.OfficeWithdrawalSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Decline a held withdrawal."""
        given = read(serializers.ReleaseSerializer, request)
        withdrawal = withdrawals.release_withdrawal(withdrawal_id=id, by=user_of(request), **given)
        return Response(serializers.OfficeWithdrawalSerializer(withdrawal).data)


class MarginCalls(ByStatus):
    needs = {"GET": "risk.view_margincall"}
    for_brokers = ["GET"]
    queryset = MarginCall.objects.select_related("account")
    serializer_class = serializers.OfficeMarginCallSerializer
