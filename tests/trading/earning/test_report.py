from datetime import timedelta
from itertools import combinations_with_replacement
from random import Random

from django.db import connection
from django.db.models import Sum
from django.test.utils import CaptureQueriesContext

from accounts.core import clock
from accounts.funding.adjustments import adjust
from accounts.introducers.models import Introduction
from accounts.introducers.services import introduce
from accounts.ledger.models import Book, Posting
from tests.support.earning import day_of, differences, introducer, market_data, round_trip, run_until
from tests.support.world import CORN
from trading.earning import totals
from trading.earning.figures import Figures
from trading.earning.selectors import report
from trading.earning.summing import WHOLE, Part
from trading.orders.models import Fill
from trading.treasury import withdrawals


def ledger(book, days, *kinds):
    postings = Posting.objects.filter(book=book, entry__book_date__range=days)
    return (postings.filter(entry__kind__in=kinds) if kinds else postings).aggregate(
        n=Sum("amount", default=0)
    )["n"]


def a_week_of_business(world):
    random, days = Random(1), []
    world.decide("fees", {"product": "ZCE", "total": 350_000, "exchange": 100_001})
    world.at("2025-05-27T10:00+07:00")
    accounts = [world.customer(10**9) for _ in range(3)]
    mai = introducer(*accounts[:2])
    market_data(accounts[0])
    for number in range(6):
        days.append(day_of())
        if number == 3:
            accounts.append(world.customer(10**9))
            introduce(account_ids=[accounts[0].id], introducer_id=None)
        for account in random.sample(accounts, 2):
            round_trip(world, account, random.randint(1, 3), random.choice([CORN, "ZWAZ25"]))
        account = random.choice(accounts)
        asked = withdrawals.request_withdrawal(
            account_id=account.id, amount=1234, idempotency_key=str(number)
        )
        withdrawals.pay_withdrawal(withdrawal_id=asked.id, by=world.staff)
        adjust(account_id=account.id, amount=77, against=Book.FEES_EARNED, reason="Refund", by=world.staff)
        world.close_day()
        if number < 4:  # The last two days are closed but not yet added up.
            run_until(world, str(day_of()))
    world.deposit(accounts[1], 555)
    return mai, [*days, day_of()]


def test_every_period_agrees_with_the_ledger_and_the_fills(world):
    mai, days = a_week_of_business(world)

    for period in combinations_with_replacement(days, 2):
        found = report(first=period[0], last=period[1])
        whole, fills = found.parts[WHOLE].figures, list(Fill.objects.filter(posted_on__range=period))
        assert (whole.earned, whole.owed, whole.commission, whole.deposits, whole.withdrawals) == (
            ledger(Book.FEES_EARNED, period),
            ledger(Book.FEES_OWED, period),
            -ledger(Book.COMMISSION, period),
            ledger(Book.CUSTOMER, period, "deposit"),
            -ledger(Book.CUSTOMER, period, "withdrawal"),
        )
        assert sum((line.figures for line in found.series.values()), Figures()) == whole
        by_introducer = sum((n.figures for p, n in found.parts.items() if p.scope == "introducer"), Figures())
        by_introducer.charges_owed, by_introducer.adjustments = whole.charges_owed, whole.adjustments
        assert by_introducer == whole
        hers = [
            f for f in fills if Introduction.objects.filter(account=f.account_id).on(f.posted_on).exists()
        ]
        corn = [f for f in fills if f.contract == CORN]
        for part, own in ((WHOLE, fills), (Part("product", "ZCE"), corn), (Part.of_introducer(mai.id), hers)):
            line = found.parts[part]
            assert (line.figures.lots, line.figures.net_fees, line.active_customers) == (
                sum(f.quantity for f in own),
                sum(f.fee - f.exchange_fee for f in own),
                len({f.account_id for f in own}),
            )
    everything = report(first=days[0], last=days[-1])
    assert [everything.parts[p].figures.new_customers for p in (WHOLE, Part.of_introducer(mai.id))] == [4, 2]
    assert everything.parts[WHOLE].figures.commission > 0
    totals.sum_closed_days()
    assert (report(first=days[0], last=days[-1]).parts[WHOLE], differences()) == (everything.parts[WHOLE], [])


def test_a_long_period_goes_by_the_week_and_counts_a_customer_once_in_each(world):
    account = world.customer()
    for day in ("2025-05-21", "2025-05-22", "2025-05-27"):
        run_until(world, day)
        round_trip(world, account)
    run_until(world, "2025-05-28")
    world.at("2025-08-01T10:00+07:00")

    found = report(first=day_of("2025-01-01"), last=day_of("2030-01-01"))

    weeks = [(str(day), line.figures.lots, line.active_customers) for day, line in found.series.items()]
    assert weeks[:3] == [("2025-05-20", 4, 1), ("2025-05-26", 2, 1), ("2025-06-02", 0, 0)]
    assert (found.step, found.parts[WHOLE].active_customers) == ("week", 1)


def test_a_customer_of_the_weekend_or_the_small_hours_is_new_on_the_trade_date(world):
    for moment in ("2025-05-23T10:00", "2025-05-24T05:59", "2025-05-24T06:01", "2025-05-26T05:00"):
        world.at(f"{moment}+07:00")
        world.customer(0)
    world.customer(0, "organization", proprietary=True)

    found = report(first=day_of("2025-05-23"), last=day_of("2025-05-26"))

    assert [line.figures.new_customers for line in found.series.values()] == [2, 2]


def test_a_day_is_added_up_only_when_late_transactions_are_in_and_then_no_fill_is_read(world):
    round_trip(world, world.customer())
    world.close_day()
    world.at("2025-05-21T06:01+07:00")
    totals.sum_closed_days()
    assert not totals.summed_days().exists()

    clock.move_to(clock.now() + timedelta(minutes=1))
    totals.sum_closed_days()

    with CaptureQueriesContext(connection) as queries:
        assert report(first=day_of("2025-05-01"), last=day_of()).parts[WHOLE].figures.lots == 2
    assert not [each for each in queries if "orders_fill" in each["sql"]]
