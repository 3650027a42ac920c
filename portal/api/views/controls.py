"""What needs a second person, the payment lists that follow, stolen logins, and the audit trail."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.controls import audit, proposals, waits
from accounts.controls.models import AuditEvent, Proposal
from accounts.core.sheets import writing
from accounts.customers.models import Account
from accounts.funding import payments
from accounts.funding.models import Adjustment, BankLine, PaymentList
from portal.api.access import user_of
from portal.api.fields import read
from portal.api.files import download
from portal.api.serializers import controls as serializers
from portal.api.serializers.office import AccountNumber, ReleaseSerializer
from portal.api.views.base import Download, ListView
from portal.api.views.money import KEY_PARAMETER, key_of
from portal.api.views.office import PROPOSED, ByStatus, StaffView, proposed
from trading.treasury import approvals, containment, withdrawals


class Proposals(ByStatus):
    needs = {"GET": "controls.view_proposal"}
    queryset = Proposal.objects.select_related("account", "proposed_by", "decided_by")
    serializer_class = serializers.ProposalSerializer


class Decision(StaffView):
    needs = {"POST": "controls.change_proposal"}

    def require_right(self, id: int) -> None:
        if not proposals.may_decide(user_of(self.request), Proposal.objects.get(id=id)):
            raise PermissionDenied


class Approval(Decision):
    @extend_schema(request=None, responses=serializers.ProposalSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Check it again and do it. The caller must hold the act's permission, and not be its proposer."""
        self.require_right(id)
        return Response(
            serializers.ProposalSerializer(proposals.approve(proposal_id=id, by=user_of(request))).data
        )


class Rejection(Decision):
    @extend_schema(request=serializers.RejectionSerializer, responses=serializers.ProposalSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Reject it, or as its proposer take it back."""
        self.require_right(id)
        given = read(serializers.RejectionSerializer, request)
        return Response(
            serializers.ProposalSerializer(
                proposals.reject(proposal_id=id, by=user_of(request), **given)
            ).data
        )


class Adjustments(StaffView, ListView):
    needs = {"GET": "funding.view_adjustment", "POST": "funding.add_adjustment"}
    queryset = Adjustment.objects.select_related("account")
    serializer_class = serializers.AdjustmentSerializer

    @extend_schema(
        request=serializers.NewAdjustmentSerializer, responses=PROPOSED, parameters=[KEY_PARAMETER]
    )
    def post(self, request: Request) -> Response:
        """Propose a correction of a customer's cash."""
        given = read(serializers.NewAdjustmentSerializer, request) | {
            "key": key_of(request),
            "by": user_of(request),
        }
        return proposed(approvals.propose_adjustment(account_id=given.pop("account").id, **given))


class BankAccountChange(StaffView):
    needs = {"POST": "customers.change_bankaccount"}

    @extend_schema(request=serializers.NewBankAccountSerializer, responses=PROPOSED)
    def post(self, request: Request, number: str) -> Response:
        """Propose another bank account for withdrawals. Approving it releases those that are held."""
        given, account = (
            read(serializers.NewBankAccountSerializer, request),
            Account.objects.get(number=number),
        )
        return proposed(approvals.propose_bank_account(account_id=account.id, by=user_of(request), **given))


class BankLines(ByStatus):
    needs = {"GET": "funding.view_bankline"}
    queryset = BankLine.objects.select_related("account")
    serializer_class = serializers.BankLineSerializer


class Assignment(StaffView):
    needs = {"POST": "funding.change_bankline"}

    @extend_schema(request=serializers.AssignmentSerializer, responses=PROPOSED)
    def post(self, request: Request, id: int) -> Response:
        """Propose to credit a waiting line to an account."""
        given = read(serializers.AssignmentSerializer, request) | {"by": user_of(request)}
        return proposed(approvals.propose_assignment(line_id=id, account_id=given.pop("account").id, **given))


class Return(StaffView):
    needs = {"POST": "funding.change_withdrawal"}

    @extend_schema(request=ReleaseSerializer, responses=PROPOSED)
    def post(self, request: Request, id: int) -> Response:
        """Propose to reverse a payment that the bank sent back."""
        given = read(ReleaseSerializer, request)
        return proposed(approvals.propose_return(withdrawal_id=id, by=user_of(request), **given))


class PaymentLists(StaffView, ListView):
    needs = {"GET": "funding.view_paymentlist", "POST": "funding.add_paymentlist"}
    queryset = PaymentList.objects.select_related("made_by").prefetch_related("withdrawals__account")
    serializer_class = serializers.PaymentListSerializer

    @extend_schema(request=None, responses={201: serializers.PaymentListSerializer})
    def post(self, request: Request) -> Response:
        """Put every approved withdrawal that is on no list on a new one."""
        return Response(self.get_serializer(withdrawals.list_payments(by=user_of(request))).data, status=201)


class PaymentFile(StaffView, Download):
    needs = {"GET": "funding.view_paymentlist"}

    @extend_schema(responses={(200, writing.CONTENT_TYPE): bytes})
    def get(self, request: Request, id: int) -> HttpResponse:
        """The list as XLSX, for the bank."""
        return download(*payments.as_file(PaymentList.objects.get(id=id)))


@extend_schema_view(get=extend_schema(parameters=[OpenApiParameter("account")]))
class AuditTrail(StaffView, ListView):
    needs = {"GET": "controls.view_auditevent"}
    queryset = AuditEvent.objects.select_related("by", "account")
    serializer_class = serializers.AuditEventSerializer

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        number = self.request.query_params.get("account")
        return queryset.filter(audit.about(AccountNumber().run_validation(number))) if number else queryset


class OnAccount(StaffView):
    needs = {"POST": "customers.change_account"}

    @property
    def account_id(self) -> int:
        return Account.objects.get(number=self.kwargs["number"]).id


class Containment(OnAccount):
    @extend_schema(request=serializers.StaffReasonSerializer, responses=serializers.ContainedSerializer)
    def post(self, request: Request, number: str) -> Response:
        """Freeze the account, disable its login, and stop its opening orders and its withdrawals."""
        given = read(serializers.StaffReasonSerializer, request)
        done = containment.contain(account_id=self.account_id, by=user_of(request), **given)
        return Response(serializers.ContainedSerializer(done).data)


class LoginRestoration(OnAccount):
    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request, number: str) -> Response:
        """Enable the login again, and mail a link for a new password. The account stays frozen."""
        containment.restore_login(account_id=self.account_id)
        return Response(status=204)


class CustomerCheck(OnAccount):
    needs = {"POST": "funding.change_withdrawal"}

    @extend_schema(request=serializers.StaffReasonSerializer, responses={204: None})
    def post(self, request: Request, number: str) -> Response:
        """Record that the customer has confirmed every recent change, so that withdrawals need not wait."""
        given = read(serializers.StaffReasonSerializer, request)
        waits.record_check(account_id=self.account_id, by=user_of(request), **given)
        return Response(status=204)
