import io
from typing import Any

import segno
from django.conf import settings
from django.http import Http404, HttpResponse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import APIException
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.core import sheets
from accounts.core.sheets.reasons import FILE_TOO_LARGE
from accounts.customers.models import Account
from accounts.funding.bank import importing, webhook
from accounts.funding.bank.balance import compare_with_bank
from accounts.funding.bank.reports import outcome_of
from accounts.funding.instructions import Instructions, deposit_instructions
from accounts.funding.models import BankDebit
from portal.api.access import account_id_of, user_of
from portal.api.fields import ApiSerializer, read
from portal.api.serializers import bank as serializers
from portal.api.views.base import Download, View
from portal.api.views.money import KEY_PARAMETER, key_of
from portal.api.views.office import PROPOSED, ByStatus, StaffView, proposed
from trading.treasury import bank_approvals

TIMESTAMP = "X-Timestamp"
SIGNATURE = "X-Signature"


class BadSignature(APIException):
    status_code = 403
    default_code = "bad_signature"
    default_detail = _("The signature is wrong, or its timestamp is more than five minutes off.")


def _asked(kind: type[ApiSerializer], request: Request) -> dict[str, Any]:
    serializer = kind(data=request.query_params.dict())
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def _instructions(request: Request) -> Instructions:
    return deposit_instructions(
        account_id=account_id_of(request), **_asked(serializers.WantedAmountSerializer, request)
    )


class DepositInstructions(View):
    serializer_class = serializers.DepositInstructionsSerializer

    @extend_schema(parameters=[serializers.WantedAmountSerializer])
    def get(self, request: Request) -> Response:
        """Where to transfer money, and the memo that says whose it is."""
        return Response(self.get_serializer(_instructions(request)).data)


class DepositCode(Download):
    @extend_schema(parameters=[serializers.WantedAmountSerializer], responses={(200, "image/png"): bytes})
    def get(self, request: Request) -> HttpResponse:
        """The VietQR code as a picture, which a banking app can also open from a phone's photos."""
        if (code := _instructions(request).vietqr) is None:
            raise Http404
        picture = io.BytesIO()
        segno.make_qr(code, error="m").save(picture, kind="png", scale=10)
        return HttpResponse(picture.getvalue(), "image/png", headers={"Cache-Control": "no-store"})


class BankStatements(StaffView):
    commits_in_steps = True
    needs = {"POST": "funding.add_bankstatement"}
    parser_classes = [MultiPartParser]

    @extend_schema(
        request=serializers.StatementFileSerializer,
        parameters=[serializers.DryRunSerializer],
        responses=serializers.ImportSerializer,
    )
    def post(self, request: Request) -> Response:
        """Credit the transfers on a bank statement. None is credited twice."""
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > sheets.MAX_BYTES + settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            raise FILE_TOO_LARGE(megabytes=sheets.MAX_BYTES // 2**20)
        file = read(serializers.StatementFileSerializer, request)["file"]
        data, staff = file.read(sheets.MAX_BYTES + 1), user_of(request)
        if _asked(serializers.DryRunSerializer, request)["dry_run"]:
            report = importing.preview_statement(data=data)
        else:
            draft = importing.upload_statement(name=file.name, data=data, by=staff)
            report = importing.import_statement(statement_id=draft.id, by=staff)
        return Response(serializers.ImportSerializer(report).data)


class BankDebits(ByStatus):
    needs = {"GET": "funding.view_bankdebit"}
    queryset = BankDebit.objects.all()
    serializer_class = serializers.BankDebitSerializer


class BankBalance(StaffView):
    needs = {"GET": "ledger.view_entry"}
    serializer_class = serializers.BankBalanceSerializer

    def get(self, request: Request) -> Response:
        """The bank book beside the newest statement's balance. Not found until a statement gives one."""
        if (comparison := compare_with_bank()) is None:
            raise Http404
        return Response(self.get_serializer(comparison).data)


class BankEntries(StaffView):
    needs = {"POST": "funding.add_bankentry"}

    @extend_schema(request=serializers.BankEntrySerializer, responses=PROPOSED, parameters=[KEY_PARAMETER])
    def post(self, request: Request) -> Response:
        """Propose to book interest, a charge or the member's own money."""
        given = read(serializers.BankEntrySerializer, request)
        return proposed(bank_approvals.propose_bank_entry(key=key_of(request), by=user_of(request), **given))


class DeficitCover(StaffView):
    needs = {"POST": "funding.add_bankentry"}

    @extend_schema(request=serializers.CoverSerializer, responses=PROPOSED, parameters=[KEY_PARAMETER])
    def post(self, request: Request, number: str) -> Response:
        """Propose to book the member's own money paid in for a deficit. The customer still owes it."""
        given = read(serializers.CoverSerializer, request) | {"key": key_of(request), "by": user_of(request)}
        return proposed(
            bank_approvals.propose_cover(account_id=Account.objects.get(number=number).id, **given)
        )


class DepositMove(StaffView):
    needs = {"POST": "funding.add_depositmove"}

    @extend_schema(request=serializers.DepositMoveSerializer, responses=PROPOSED)
    def post(self, request: Request, id: int) -> Response:
        """Propose to move a deposit that was credited to the wrong customer."""
        given = read(serializers.DepositMoveSerializer, request) | {"by": user_of(request)}
        return proposed(
            bank_approvals.propose_deposit_move(deposit_id=id, account_id=given.pop("account").id, **given)
        )


class BankWebhook(View):
    authentication_classes = []
    permission_classes = []

    @extend_schema(
        request=serializers.TransferSerializer,
        responses=serializers.ReceiptSerializer,
        parameters=[
            OpenApiParameter(TIMESTAMP, location="header", required=True, description="Unix seconds."),
            OpenApiParameter(
                SIGNATURE,
                location="header",
                required=True,
                description="HMAC-SHA256, in hex, of the timestamp, a full stop and the body.",
            ),
        ],
    )
    def post(self, request: Request) -> Response:
        """The bank reports a transfer to the member. Not found unless its secret is set."""
        if not settings.BANK_WEBHOOK_SECRET:
            raise Http404
        timestamp, signature = (request.headers.get(name, "") for name in (TIMESTAMP, SIGNATURE))
        if not webhook.is_signed(body=request.body, timestamp=timestamp, signature=signature):
            raise BadSignature
        given = read(serializers.TransferSerializer, request)
        verdict = webhook.receive_transfer(at=given.pop("time"), **given)
        return Response(serializers.ReceiptSerializer({"outcome": outcome_of(verdict.finding)}).data)
