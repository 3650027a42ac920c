"""Requests about personal data."""

from datetime import date

from django.core.validators import MinValueValidator
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.onboarding.models import Application
from portal.api.access import account_id_of, user_of
from portal.api.fields import ApiSerializer, choice, read
from portal.api.legal.phone_orders import AnswerSerializer
from portal.api.serializers.office import AccountNumber
from portal.api.views.base import ListView, Own
from portal.api.views.office import PROPOSED, ByStatus, StaffView, proposed
from trading.privacy import erasure, services
from trading.privacy.models import DataRequest

_DECIDES = "privacy.change_datarequest"


class NewDataRequestSerializer(ApiSerializer):
    kind = choice(DataRequest.Kind.values, help_text="`withdrawal` is that of consent.")
    text = s.CharField(max_length=2000, default="", allow_blank=True)


class DataRequestSerializer(NewDataRequestSerializer):
    id = s.IntegerField()
    status = choice(DataRequest.Status.values)
    received_on = s.DateField()
    acknowledge_by = s.DateField()
    due = s.DateField()
    answer = s.CharField()


class ReceivedDataRequestSerializer(NewDataRequestSerializer):
    account = AccountNumber(required=False)
    application = s.IntegerField(min_value=1, required=False)
    contact = s.CharField(max_length=200, required=False, help_text="Who asked, and how to reach them.")
    received_on = s.DateField(required=False, validators=[MinValueValidator(date(2000, 1, 1))])


class OfficeDataRequestSerializer(DataRequestSerializer):
    account = s.CharField(source="account.number", allow_null=True)
    application = s.IntegerField(source="application_id", allow_null=True)
    contact = s.CharField()


class OutcomeSerializer(AnswerSerializer):
    status = choice([DataRequest.Status.DONE, DataRequest.Status.REFUSED])


class DataRequests(Own, ListView):
    queryset = DataRequest.objects.all()
    serializer_class = DataRequestSerializer

    @extend_schema(request=NewDataRequestSerializer, responses={201: DataRequestSerializer})
    def post(self, request: Request) -> Response:
        """One of each kind can be open. Repeating it gives the first."""
        given = read(NewDataRequestSerializer, request)
        asked = services.receive(account_id=account_id_of(request), by=user_of(request), **given)
        return Response(self.get_serializer(asked).data, status=201)


class OfficeDataRequests(ByStatus):
    needs = {"GET": "privacy.view_datarequest", "POST": _DECIDES}
    queryset = DataRequest.objects.select_related("account")
    serializer_class = OfficeDataRequestSerializer

    @extend_schema(request=ReceivedDataRequestSerializer, responses={201: OfficeDataRequestSerializer})
    def post(self, request: Request) -> Response:
        """Enter one that came by phone, mail or post."""
        given = read(ReceivedDataRequestSerializer, request)
        if "account" in given:
            given["account_id"] = given.pop("account").id
        if "application" in given:
            given["application_id"] = Application.objects.get(id=given.pop("application")).id
        return Response(self.get_serializer(services.receive(by=user_of(request), **given)).data, status=201)


class Acknowledge(StaffView):
    needs = {"POST": _DECIDES}

    @extend_schema(request=None, responses=OfficeDataRequestSerializer)
    def post(self, request: Request, id: int) -> Response:
        return Response(OfficeDataRequestSerializer(services.acknowledge(request_id=id)).data)


class Answer(StaffView):
    needs = {"POST": _DECIDES}

    @extend_schema(request=OutcomeSerializer, responses=OfficeDataRequestSerializer)
    def post(self, request: Request, id: int) -> Response:
        answered = services.answer(request_id=id, by=user_of(request), **read(OutcomeSerializer, request))
        return Response(OfficeDataRequestSerializer(answered).data)


class Erase(StaffView):
    needs = {"POST": _DECIDES}

    @extend_schema(request=AnswerSerializer, responses=PROPOSED)
    def post(self, request: Request, id: int) -> Response:
        """Propose to erase all that need not be kept."""
        return proposed(
            erasure.propose(request_id=id, by=user_of(request), **read(AnswerSerializer, request))
        )
