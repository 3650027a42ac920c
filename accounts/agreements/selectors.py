from django.db.models import Exists, OuterRef, QuerySet

from accounts.agreements.models import Acceptance, Agreement
from accounts.customers.models import Account


def published() -> QuerySet[Agreement]:
    return Agreement.objects.exclude(version=None)


def in_force() -> QuerySet[Agreement]:
    """The newest version of each kind."""
    newer = Agreement.objects.filter(kind=OuterRef("kind"), version__gt=OuterRef("version"))
    return published().exclude(Exists(newer)).order_by("kind")


def unaccepted(*, account_id: int) -> QuerySet[Agreement]:
    """What the customer is asked to accept. The holder of a closed account is asked nothing."""
    if Account.objects.filter(id=account_id, status=Account.Status.CLOSED).exists():
        return Agreement.objects.none()
    return in_force().exclude(acceptance__account=account_id)


def yet_to_accept(*, agreement: Agreement) -> QuerySet[Account]:
    accepted = Acceptance.objects.filter(agreement=agreement, account=OuterRef("id"))
    return Account.objects.exclude(status=Account.Status.CLOSED).exclude(Exists(accepted))
