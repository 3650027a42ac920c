"""Fee plans and monthly charges change only when a second person approves."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.controls import account_lists, proposals
from accounts.controls.comparisons import Row, compare
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.core import clock
from accounts.core.days import book_date
from accounts.users.models import User
from trading.fees import charges, plans, selectors
from trading.fees.models import FeePlan, MonthlyCharge, PlanMembership, Subscription
from trading.fees.tariff import STANDARD, Rate
from trading.markets.selectors import rulebook

Kind = Proposal.Kind

_LARGE = Decimal("0.5")


def draft_plan(
    *,
    name: str,
    since: date,
    product: str,
    fee: int | None,
    discount_percent: Decimal | None,
    account_ids: Sequence[int],
    reason: str,
    by: User,
) -> Proposal:
    rate = {"since": since, "product": product, "fee": fee, "discount_percent": discount_percent}
    return account_lists.draft(Kind.FEE_PLAN, account_ids, reason=reason, by=by, name=name, rate=rate)


def draft_rate(
    *,
    plan_id: int,
    since: date,
    product: str,
    fee: int | None,
    discount_percent: Decimal | None,
    reason: str,
    by: User,
) -> Proposal:
    rate = {"since": since, "product": product, "fee": fee, "discount_percent": discount_percent}
    subject, terms = f"{plan_id} {product} {since}", {"plan_id": plan_id, "rate": rate}
    return proposals.draft(Kind.PLAN_RATE, subject, by, reason=reason, terms=terms)


def draft_membership(
    *, account_ids: Sequence[int], plan_id: int | None, since: date, reason: str, by: User
) -> Proposal:
    return account_lists.draft(
        Kind.PLAN_MEMBERSHIP, account_ids, reason=reason, by=by, plan_id=plan_id, since=since
    )


def draft_charge(*, name: str, amount: int, owed: int, by: User) -> Proposal:
    terms = {"name": name, "owed": owed}
    return proposals.draft(Kind.MONTHLY_CHARGE, proposals.digest(name), by, amount=amount, terms=terms)


def draft_price(*, charge_id: int, month: date, amount: int, owed: int, by: User) -> Proposal:
    terms = {"charge_id": charge_id, "month": month, "owed": owed}
    return proposals.draft(Kind.MONTHLY_CHARGE, f"{charge_id} {month}", by, amount=amount, terms=terms)


def draft_subscription(
    *, account_ids: Sequence[int], charge_id: int, since: date | None, reason: str, by: User
) -> Proposal:
    """With no date, it ends their subscriptions."""
    return account_lists.draft(
        Kind.SUBSCRIPTION, account_ids, reason=reason, by=by, charge_id=charge_id, since=since
    )


def _add_plan(it: Proposal, by: User) -> None:
    plan = plans.add_plan(name=it.terms["name"], **it.terms["rate"])
    plans.put_on_plan(account_ids=it.terms["account_ids"], plan_id=plan.id, since=it.terms["rate"]["since"])


def _set_charge(it: Proposal, by: User) -> None:
    (charges.set_price if "charge_id" in it.terms else charges.add_charge)(**it.terms, **it.pick("amount"))


def _subscribe(it: Proposal, by: User) -> None:
    if it.terms["since"]:
        charges.subscribe(**it.terms)
    else:
        charges.unsubscribe(account_ids=it.terms["account_ids"], charge_id=it.terms["charge_id"])


def _plan_rows(it: Proposal) -> Iterator[Row]:
    yield Row(_("Fee plan"), it.terms["name"])
    yield from _rate_rows(it, None)
    yield from _account_rows(it, it.terms["name"], it.terms["rate"]["since"])


def _new_rate_rows(it: Proposal) -> Iterator[Row]:
    plan = FeePlan.objects.get(id=it.terms["plan_id"])
    yield Row(_("Fee plan"), plan.name)
    yield Row(_("Accounts"), plan.memberships.filter(last_day__gte=it.terms["rate"]["since"]).count())
    yield from _rate_rows(it, plan)


def _rate_rows(it: Proposal, plan: FeePlan | None) -> Iterator[Row]:
    """A rate for every product is shown at the lowest and the highest standard fee that it applies to."""
    given, rules = it.terms["rate"], rulebook()
    rate, since = Rate(given["fee"], given["discount_percent"]), clock.not_before_today(given["since"])
    yield Row(_("In force from"), since)
    yield Row(_("Product"), given["product"] or _("Every product"))
    if rate.discount_percent is not None:
        yield Row(_("Discount"), rate.discount_percent, unit="%")
    own = set(plan.rates.filter(effective_from__lte=since).values_list("product", flat=True)) if plan else ()
    codes = [given["product"]] if given["product"] else [code for code in rules.products if code not in own]
    products = sorted((rules.products[code] for code in codes), key=lambda p: rules.fee(p, since).total)
    fees = {product.code: rate.applied_to(rules.fee(product, since)) for product in products}
    tariff = selectors.tariff_of_plan(plan_id=plan.id) if plan else STANDARD
    source = _("The plan's fee") if plan else _("Standard fee")
    for code in dict.fromkeys(product.code for product in products[:1] + products[-1:]):
        current = tariff.fee(rules, rules.products[code], since).total
        yield compare(code, fees[code].total, current, source, unit="VND", large=_LARGE)
    if losing := [code for code, fee in fees.items() if fee.total < fee.exchange]:
        yield Row(_("Less than is owed to MXV"), ", ".join(losing), is_large=True, is_remark=True)


def _membership_rows(it: Proposal) -> Iterator[Row]:
    plan = FeePlan.objects.filter(id=it.terms["plan_id"] or 0).first()
    yield Row(_("In force from"), clock.not_before_today(it.terms["since"]))
    yield from _account_rows(it, plan.name if plan else _("Standard fees"), it.terms["since"])


def _account_rows(it: Proposal, proposed: str, since: date) -> Iterator[Row]:
    memberships = PlanMembership.objects.filter(account__in=it.terms["account_ids"])
    names = dict(memberships.on(clock.not_before_today(since)).values_list("account", "plan__name"))
    return account_lists.rows(it, proposed, lambda account: names.get(account.id, _("Standard fees")))


def _charge_rows(it: Proposal) -> Iterator[Row]:
    amount, owed = it.amount or 0, it.terms["owed"]
    if "charge_id" in it.terms:
        month = charges.first_month_of_price(it.terms["month"])
        old = selectors.price_in(charge_id=it.terms["charge_id"], month=month)
        yield Row(_("Monthly charge"), old.charge.name)
        yield Row(_("In force from"), month)
        yield compare(_("Amount"), amount, old.amount, _("On record"), unit="VND", large=_LARGE)
    else:
        yield Row(_("Monthly charge"), it.terms["name"])
    yield Row(_("Of which owed to MXV"), owed, unit="VND", is_large=owed > amount)


def _subscription_rows(it: Proposal) -> Iterator[Row]:
    charge, since = MonthlyCharge.objects.get(id=it.terms["charge_id"]), it.terms["since"]
    today = book_date(clock.now())
    running = Subscription.objects.filter(account__in=it.terms["account_ids"], charge=charge)
    paying = set(running.filter(last_day__gt=today).values_list("account", flat=True))
    words = {True: _("Pays"), False: _("Does not pay")}
    yield Row(_("Monthly charge"), charge.name)
    if since:
        since = clock.not_before_today(since)
        yield Row(_("Amount"), selectors.price_in(charge_id=charge.id, month=since).amount, unit="VND")
        yield Row(_("In force from"), since)
    yield from account_lists.rows(it, words[bool(since)], lambda account: words[account.id in paying])


FEE_PLAN = Procedure(permission="fees.change_feeplan", carry_out=_add_plan, rows=_plan_rows)
PLAN_RATE = Procedure(
    permission="fees.change_feeplan",
    carry_out=lambda it, by: plans.set_rate(plan_id=it.terms["plan_id"], **it.terms["rate"]),
    rows=_new_rate_rows,
)
PLAN_MEMBERSHIP = Procedure(
    permission="fees.change_feeplan",
    carry_out=lambda it, by: plans.put_on_plan(**it.terms),
    rows=_membership_rows,
)
MONTHLY_CHARGE = Procedure(permission="fees.change_monthlycharge", carry_out=_set_charge, rows=_charge_rows)
SUBSCRIPTION = Procedure(
    permission="fees.change_monthlycharge", carry_out=_subscribe, rows=_subscription_rows
)
