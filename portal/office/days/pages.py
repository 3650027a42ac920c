"""The download of a customer's statement."""

from django import forms
from django.core.exceptions import BadRequest, PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from accounts.controls import brokers
from accounts.customers.models import Account
from portal.api.views import statements
from portal.office.ui.tables import may_view
from trading.settlement.models import Statement
from trading.settlement.statements import Period


def statement_file(request: HttpRequest, id: int, period: Period, kind: str) -> HttpResponse:
    if not may_view(Statement, request):
        raise PermissionDenied
    account = get_object_or_404(brokers.visible(Account.objects.all(), request.user), id=id)
    try:
        version = forms.IntegerField(required=False).clean(request.GET.get("version"))
    except ValidationError:
        raise BadRequest("A version is a whole number.") from None
    return statements.as_file(statements.found(account.id, period, version), kind)
