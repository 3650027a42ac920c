from typing import Any

from django.db.models import QuerySet
from rest_framework.generics import GenericAPIView, ListAPIView

from portal.api.access import account_id_of

View = GenericAPIView[Any]
ListView = ListAPIView[Any]


class Own(View):
    """Narrows `queryset` to the caller's rows, so that another customer's are simply not found."""

    def get_queryset(self) -> QuerySet[Any]:
        return super().get_queryset().filter(account=account_id_of(self.request))
