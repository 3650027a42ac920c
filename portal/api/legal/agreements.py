"""The contract and the privacy notice, and their acceptances."""

from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.utils import translation
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.agreements import pdf, selectors, services
from accounts.agreements.models import Acceptance, Agreement
from accounts.users import clients
from portal.api import files
from portal.api.access import account_id_of, user_of
from portal.api.fields import ApiSerializer, choice, read
from portal.api.pages import OnePage
from portal.api.serializers.office import AccountNumber
from portal.api.views.base import Download, ListView, Own, View
from portal.api.views.office import StaffView

_LANGUAGES = [code for code, _name in settings.LANGUAGES]
_PDF = {(200, files.TYPES["pdf"]): OpenApiTypes.BINARY}


class VersionSerializer(ApiSerializer):
    id = s.IntegerField()
    kind = choice(Agreement.Kind.values)
    version = s.IntegerField(allow_null=True, help_text="Null for a draft, which only staff see.")
    title = s.CharField(source="__str__")
    published_at = s.DateTimeField(allow_null=True)


class AgreementSerializer(VersionSerializer):
    language = s.SerializerMethodField(help_text="Of `text`: Vietnamese, if there is no English.")
    text = s.SerializerMethodField()

    def get_language(self, agreement: Agreement) -> str:
        return agreement.language_for(translation.get_language() or "")

    def get_text(self, agreement: Agreement) -> str:
        return agreement.text(self.get_language(agreement))


class DraftSerializer(ApiSerializer):
    kind = choice(Agreement.Kind.values)
    text_vi = s.CharField()
    text_en = s.CharField(default="", allow_blank=True)


class OfficeAgreementSerializer(VersionSerializer, DraftSerializer):
    pass


class AcceptSerializer(ApiSerializer):
    accepted = s.BooleanField(help_text="True only if the customer has ticked a box that was not ticked.")
    language = choice(_LANGUAGES, help_text="Of the text that was shown.")

    def validate_accepted(self, accepted: bool) -> bool:
        if not accepted:
            raise s.ValidationError(_("Tick the box to accept."))
        return accepted


class PaperSerializer(ApiSerializer):
    account = AccountNumber()
    agreement = s.IntegerField(min_value=1)
    language = choice(_LANGUAGES, default="vi")
    signed_on = s.DateField()
    reference = s.CharField(max_length=200, help_text="Where the paper is kept.")


class AcceptanceSerializer(ApiSerializer):
    id = s.IntegerField()
    account = s.CharField(source="account.number", allow_null=True)
    agreement = VersionSerializer()
    name = s.CharField()
    language = choice(_LANGUAGES)
    method = choice(Acceptance.Method.values)
    time = s.DateTimeField()
    signed_on = s.DateField(allow_null=True)
    sha256 = s.CharField(source="digest", help_text="Of the text, in UTF-8.")


def as_file(acceptance: Acceptance) -> HttpResponse:
    return files.download(acceptance.agreement.file_name, pdf.of_acceptance(acceptance))


class Agreements(ListView):
    """The texts in force that the customer has yet to accept. Trading never waits for it."""

    queryset = Agreement.objects.none()
    serializer_class = AgreementSerializer
    pagination_class = OnePage

    def get_queryset(self) -> Any:
        return selectors.unaccepted(account_id=account_id_of(self.request))


class Accept(View):
    @extend_schema(request=AcceptSerializer, responses={201: AcceptanceSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Repeating it gives the first acceptance."""
        acceptance = services.accept(
            account_id=account_id_of(request),
            agreement_id=id,
            language=read(AcceptSerializer, request)["language"],
            method=Acceptance.Method.API if request.auth else Acceptance.Method.SCREEN,
            client=clients.of_request(request),
        )
        return Response(AcceptanceSerializer(acceptance).data, status=201)


class Acceptances(Own, ListView):
    queryset = Acceptance.objects.select_related("account", "agreement")
    serializer_class = AcceptanceSerializer


class AcceptedCopy(Own, Download):
    queryset = Acceptance.objects.all()

    @extend_schema(operation_id="acceptances_download", responses=_PDF)
    def get(self, request: Request, id: int) -> HttpResponse:
        return files.download(*services.own_copy(acceptance=self.get_queryset().get(id=id)))


class OfficeAgreements(StaffView, ListView):
    needs = {"GET": "agreements.view_agreement", "POST": "agreements.add_agreement"}
    queryset = Agreement.objects.all()
    serializer_class = OfficeAgreementSerializer

    @extend_schema(request=DraftSerializer, responses={201: OfficeAgreementSerializer})
    def post(self, request: Request) -> Response:
        """Draft the next version."""
        draft = services.draft(**read(DraftSerializer, request), by=user_of(request))
        return Response(self.get_serializer(draft).data, status=201)


class Publish(StaffView):
    needs = {"POST": "agreements.add_agreement"}

    @extend_schema(request=None, responses=OfficeAgreementSerializer)
    def post(self, request: Request, id: int) -> Response:
        return Response(
            OfficeAgreementSerializer(services.publish(agreement_id=id, by=user_of(request))).data
        )


class OfficeAcceptances(StaffView, ListView):
    needs = {"GET": "agreements.view_acceptance", "POST": "agreements.add_acceptance"}
    queryset = Acceptances.queryset
    serializer_class = AcceptanceSerializer

    @extend_schema(request=PaperSerializer, responses={201: AcceptanceSerializer})
    def post(self, request: Request) -> Response:
        """Record that a customer has signed on paper."""
        given = read(PaperSerializer, request)
        acceptance = services.record_paper(
            account_id=given.pop("account").id,
            agreement_id=given.pop("agreement"),
            by=user_of(request),
            **given,
        )
        return Response(self.get_serializer(acceptance).data, status=201)


class OfficeCopy(StaffView, Download):
    needs = {"GET": "agreements.view_acceptance"}

    @extend_schema(operation_id="office_acceptances_download", responses=_PDF)
    def get(self, request: Request, id: int) -> HttpResponse:
        return as_file(Acceptance.objects.get(id=id))
