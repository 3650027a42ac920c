"""Making and changing fee plans, and putting accounts on them. No fill that is booked ever changes."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal

from django.db import IntegrityError, transaction
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.refusals import Reason
from accounts.customers.locking import announce, locked_all
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.services import notify
from trading.fees import selectors
from trading.fees.models import FeePlan, PlanMembership, PlanRate

BATCH = 250

NAME_TAKEN = Reason("fee_name_taken", _("The name {name} is in use already."))


def add_plan(
    *, name: str, since: date, product: str, fee: int | None, discount_percent: Decimal | None
) -> FeePlan:
    """With its first rate."""
    try:
        with transaction.atomic():
            plan = FeePlan.objects.create(name=name, time=clock.now())
            rate = set_rate(
                plan_id=plan.id, since=since, product=product, fee=fee, discount_percent=discount_percent
            )
            PlanRate.objects.filter(id=rate.id).update(told_up_to=None)  # Accounts are told as they join.
    except IntegrityError:
        if FeePlan.objects.filter(name=name).exists():
            raise NAME_TAKEN(name=name) from None
        raise
    return plan


def set_rate(
    *, plan_id: int, since: date, product: str, fee: int | None, discount_percent: Decimal | None
) -> PlanRate:
    """A worker tells the plan's accounts."""
    selectors.forget()
    return PlanRate.objects.create(
        plan_id=plan_id,
        product=product,
        effective_from=clock.not_before_today(since),
        fee=fee,
        discount_percent=discount_percent,
    )


def put_on_plan(*, account_ids: Collection[int], plan_id: int | None, since: date) -> None:
    """Put accounts on a plan or, with none, on standard fees. It replaces any plan from that date on."""
    since, plan = clock.not_before_today(since), FeePlan.objects.get(id=plan_id) if plan_id else None
    with locked_all(account_ids) as accounts:
        memberships = PlanMembership.objects.filter(account__in=account_ids)
        memberships.end_before(since)
        if plan:
            PlanMembership.objects.bulk_create(
                PlanMembership(account=account, plan=plan, first_day=since) for account in accounts
            )
        copies = selectors.memberships_as_copied(memberships)
        for account in accounts:
            announce(account, "account")
            had_plans, account.fee_plans = bool(account.fee_plans), copies.get(account.id)
            if plan:
                notify(account, kinds.FEE_PLAN_JOINED, plan=plan.name, since=since)
            elif had_plans:
                notify(account, kinds.FEE_PLAN_LEFT, since=since)
        Account.objects.bulk_update(accounts, ["fee_plans"])


def tell_of_new_rates() -> None:
    """Each account is told once, even if the worker dies half-way."""
    while _tell_a_batch():
        pass


@transaction.atomic
def _tell_a_batch() -> bool:
    untold = PlanRate.objects.exclude(told_up_to=None).select_for_update(skip_locked=True, no_key=True)
    if (rate := untold.order_by("id").first()) is None:
        return False
    affected = Account.objects.filter(
        planmembership__plan=rate.plan_id,
        planmembership__last_day__gte=rate.effective_from,
        id__gt=rate.told_up_to or 0,
    ).exclude(status=Account.Status.CLOSED)
    ids = list(affected.order_by("id").values_list("id", flat=True).distinct()[:BATCH])
    with locked_all(ids) as accounts:
        for account in accounts:
            notify(account, kinds.FEE_PLAN_CHANGED, plan=rate.plan.name, since=rate.effective_from)
    rate.told_up_to = ids[-1] if len(ids) == BATCH else None
    rate.save(update_fields=["told_up_to"])
    return True
