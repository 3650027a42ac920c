from typing import Any

from django.db.models import QuerySet
from django.utils.decorators import method_decorator
from django.views.decorators.gzip import gzip_page
from rest_framework.generics import GenericAPIView, ListAPIView
from rest_framework.request import Request

from portal.api.access import account_id_of

View = GenericAPIView[Any]
ListView = ListAPIView[Any]

compressed = method_decorator(gzip_page, name="get")
"""For the long answers that the screen needs as it loads."""


class Own(View):
    """Narrows `queryset` to the caller's rows, so that another customer's are simply not found."""

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().filter(account=account_id_of(self.request))


class Download(View):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """Callers may accept only the file's own type."""
        return super().perform_content_negotiation(request, force=True)
