from datetime import date

from django.db.models import Expression, F, FilteredRelation, OuterRef, Q, QuerySet, Subquery

from accounts.core import clock
from accounts.core.days import VIETNAM
from accounts.introducers.models import CODE_LENGTH, Introducer, Share


def by_code(code: str) -> Introducer | None:
    """None if the code is nobody's, or its introducer takes no new customers."""
    if len(code) != CODE_LENGTH or not (code.isascii() and code.isalnum()):
        return None
    return taking_customers().filter(code=code.upper()).first()


def taking_customers() -> QuerySet[Introducer]:
    """A brokerage member takes them only while its contract runs."""
    today = clock.now().astimezone(VIETNAM).date()
    out_of_contract = Q(broker__contract_from__gt=today) | Q(broker__contract_until__lt=today)
    return Introducer.objects.filter(is_active=True).exclude(out_of_contract)


def of_login(*, user_id: int) -> Introducer | None:
    return Introducer.objects.filter(Q(login=user_id) | Q(broker__agent__user=user_id)).first()


def share_in(*, introducer_id: int, month: date) -> Share:
    """Before the month of the first share, that share applies."""
    shares = Share.objects.filter(introducer=introducer_id)
    return shares.filter(month__lte=month).order_by("month", "id").last() or shares.earliest("month", "-id")


def percent_in(month: date) -> Subquery:
    """Each introducer's share of net fees, to annotate a list of them with."""
    shares = Share.objects.filter(introducer=OuterRef("id"), month__lte=month)
    return Subquery(shares.order_by("-month", "-id").values("percent")[:1])


def introduction_on(day: F | Expression) -> FilteredRelation:
    """Joins rows that have an `account` to its introduction on each row's `day`."""
    in_force = Q(account__introductions__first_day__lte=day, account__introductions__last_day__gte=day)
    return FilteredRelation("account__introductions", condition=in_force)
