"""The download of a payment list."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from accounts.funding import payments
from accounts.funding.models import PaymentList
from portal.api.files import download
from portal.office.ui.tables import may_view


def payment_file(request: HttpRequest, id: int) -> HttpResponse:
    if not may_view(PaymentList, request):
        raise PermissionDenied
    return download(*payments.as_file(get_object_or_404(PaymentList, id=id)))
