from django.db.models import QuerySet
from django.utils import timezone

from accounts.customers.models import ContactCode


def live_codes(account_id: int) -> QuerySet[ContactCode]:
    """At most one for the e-mail address, and one for the phone."""
    return ContactCode.objects.filter(account=account_id, expires__gt=timezone.now()).order_by("id")
