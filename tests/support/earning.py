"""Fee plans, monthly charges and introducers, in a few words."""

from datetime import date
from decimal import Decimal

from django.db import connection

from accounts.core import clock
from accounts.core.days import book_date
from accounts.introducers import services
from accounts.introducers.services import Details, Terms
from trading.earning import proof, totals
from trading.fees import charges, plans
from trading.settlement import books


def day_of(text=None):
    return date.fromisoformat(text) if text else book_date(clock.now())


def rate(fee=None, discount=None, product="", since=None):
    percent = None if discount is None else Decimal(discount)
    return {"fee": fee, "discount_percent": percent, "product": product, "since": day_of(since)}


def plan(name="Gold", **given):
    return plans.add_plan(name=name, **rate(**given))


def put_on(plan, *accounts, since=None):
    plans.put_on_plan(
        account_ids=[each.id for each in accounts], plan_id=plan and plan.id, since=day_of(since)
    )


def market_data(*accounts, since=None):
    charge = charges.add_charge(name="CME prices", amount=200_000, owed=160_000)
    charges.subscribe(account_ids=[each.id for each in accounts], charge_id=charge.id, since=day_of(since))
    return charge


def introducer(
    *accounts, name="Mai", kind="staff", percent=30, tax=10, threshold=0, broker_id=None, **details
):
    terms = Terms(percent=Decimal(percent), tax_percent=Decimal(tax), tax_threshold=threshold)
    made = services.add_introducer(
        kind=kind, details=Details(name=name, **details), terms=terms, broker_id=broker_id
    )
    services.introduce(account_ids=[each.id for each in accounts], introducer_id=made.id)
    return made


def round_trip(world, account, lots=1, contract="ZCEZ25", price="450"):
    """Returns the opening order. The account ends flat, so that days close without prices."""
    order = world.trade(account, lots, price, contract)
    world.trade(account, -lots, price, contract)
    return order


def run_until(world, day):
    """Close the days before it, and do what the worker would."""
    while day_of() < day_of(day):
        assert world.close_day() is None
    totals.sum_closed_days()
    charges.post_due_charges()


def differences():
    return [*books.differences(), *proof.differences()]


def tamper(sql):
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")  # A superuser can pass the guards.
        cursor.execute(sql)
        cursor.execute("SET LOCAL session_replication_role = origin")
