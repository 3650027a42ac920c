from decimal import Decimal

import pytest

from accounts.introducers import services
from accounts.introducers.services import Details, Terms
from accounts.ledger.models import Book, Entry
from tests.support.earning import day_of, differences, introducer, plan, put_on, round_trip, run_until, tamper
from tests.support.world import race, refusal_of
from tests.trading.orders.execution.test_corrections import change
from trading.earning import commissions, totals
from trading.earning.figures import reckon
from trading.earning.models import Commission
from trading.earning.selectors import customers_in
from trading.settlement import member

LAST_OF_MAY = "2025-05-30T10:00+07:00"


def may_traded(world):
    """Its customer paid 1,400,000, of which MXV gets 400,000."""
    world.at(LAST_OF_MAY)
    account = world.customer(10**9)
    mai = introducer(account)
    round_trip(world, account, 2)
    round_trip(world, world.customer())
    return account, mai


@pytest.fixture
def statement(world):
    world.decide("fees", {"product": "ZCE", "total": 350_000, "exchange": 100_000})
    may_traded(world)
    run_until(world, "2025-06-02")
    return Commission.objects.get()


def pay(world, statement):
    return commissions.record_payment(commission_id=statement.id, bank_reference="FT1", by=world.staff)


@pytest.mark.parametrize(
    ("net_fees", "brought", "threshold", "expected"),
    [
        (1_000_005, 0, 0, (0, 300_002, 30_000)),
        (1_000_000, 0, 300_000, (0, 300_000, 30_000)),
        (1_000_000, 0, 300_001, (0, 300_000, 0)),
        (-1_000_000, -5, 0, (-300_005, 0, 0)),
        (1_000_000, -100_000, 0, (0, 200_000, 20_000)),
    ],
)
def test_the_arithmetic(net_fees, brought, threshold, expected):
    terms = {"percent": Decimal(30), "tax_percent": Decimal(10), "tax_threshold": threshold}
    assert reckon(net_fees=net_fees, brought_forward=brought, **terms)[1:] == expected


def test_a_month_is_posted_once_then_paid_once_from_the_members_own_money(world, statement):
    def balances():
        books = member.books_on(day_of())
        shown = (Book.COMMISSION, Book.INTRODUCERS, Book.TAX_WITHHELD)
        return (*(books.balances[each] for each in shown), books.surplus)

    commissions.post_statements(before=day_of("2025-06-01"))
    assert (statement.lots, statement.net_fees, statement.posted_on) == (4, 1_000_000, day_of("2025-06-02"))
    assert balances() == (-300_000, 270_000, 30_000, 1_500_000)

    pay(world, statement)
    member.record_transfer(kind="withheld", amount=30_000, reference="Tax", by=world.staff)

    assert refusal_of(pay, world, statement).code == "no_commission_due"
    assert (balances(), differences()) == ((-300_000, 0, 0, 1_500_000), [])


def test_workers_and_cashiers_that_race_post_and_pay_once(committed):
    may_traded(committed)
    committed.close_day()

    race(*[totals.sum_closed_days] * 3)
    race(*[lambda: pay(committed, Commission.objects.get())] * 3)

    kinds = Entry.objects.filter(kind__startswith="commission").order_by("id").values_list("kind", flat=True)
    assert (list(kinds), differences()) == (["commission", "commission_paid"], [])


def test_nothing_is_posted_while_the_months_last_close_waits_for_a_price(world):
    account, _mai = may_traded(world)
    world.trade(account, 1)
    assert world.close_day() is not None

    totals.sum_closed_days()

    assert not Commission.objects.exists()


def test_a_trade_cancelled_after_its_month_is_set_against_the_next(world):
    world.at(LAST_OF_MAY)
    account = world.customer(10**9)
    introducer(account)
    orders = [world.trade(account, lots) for lots in (1, -1)]
    run_until(world, "2025-06-02")
    for order in orders:
        change(order)
    run_until(world, "2025-07-01")
    world.link(up=True)
    round_trip(world, account, 2)
    run_until(world, "2025-08-01")

    months = Commission.objects.order_by("month").values_list("lots", "carried_forward", "amount")
    assert (list(months), differences()) == ([(2, 0, 210_000), (-2, -210_000, 0), (4, 0, 210_000)], [])


def test_a_correction_counts_for_the_introducer_who_was_paid_for_the_trade(world):
    world.at(LAST_OF_MAY)
    account = world.customer(10**9)
    first = introducer(account, name="First")
    orders = [world.trade(account, lots) for lots in (2, -2)]
    run_until(world, "2025-06-02")
    second = introducer(account, name="Second")
    world.link(up=True)
    round_trip(world, account, 3)
    for day, lots in (("2025-06-03", 1), ("2025-07-01", 0)):  # Halved, and a day later cancelled.
        for order in orders:
            standing = order.fills.latest("id").execution_id
            change(order, f"C{lots}", standing, quantity=lots, price="450" if lots else None)
        run_until(world, day)

    june = Commission.objects.filter(month="2025-06-01").order_by("introducer")
    assert list(june.values_list("lots", "carried_forward", "amount")) == [(-4, -420_000, 0), (6, 0, 630_000)]
    shown = [customers_in(introducer_id=each.id, month=day_of("2025-06-01")) for each in (first, second)]
    assert ([line["lots"] for lines in shown for line in lines], differences()) == ([-4, 6], [])


def test_each_day_goes_to_the_introducer_of_that_day_at_the_fee_paid_and_the_months_share(world):
    world.at("2025-05-29T10:00+07:00")
    account = world.customer(10**9)
    first = introducer(account, name="First")
    round_trip(world, account)
    run_until(world, "2025-05-30")
    second = introducer(account, name="Second", tax=0)
    put_on(plan(fee=100_000), account)
    round_trip(world, account)
    for month, percent in (("2025-05-01", 40), ("2025-06-01", 90)):
        terms = Terms(percent=Decimal(percent), tax_percent=Decimal(0))
        services.change_introducer(
            introducer_id=second.id, details=Details(name="Second"), terms=terms, month=day_of(month)
        )
    run_until(world, "2025-06-02")

    assert [(each.commissions.get().amount, each.commissions.get().tax) for each in (first, second)] == [
        (210_000, 21_000),
        (80_000, 0),
    ]
    lines = customers_in(introducer_id=first.id, month=day_of("2025-05-01"))
    assert [(each["number"], each["lots"], each["net_fees"]) for each in lines] == [
        (account.number, 2, 700_000)
    ]


@pytest.mark.parametrize(
    ("sql", "finding"),
    [
        (
            "UPDATE earning_commission SET tax = 1",
            "the statement gives commission -300000, introducers +299999",
        ),
        ("UPDATE earning_commission SET net_fees = 1", "for 2025-05: net_fees is 1, the fills give 1000000"),
        ("UPDATE introducers_share SET percent = 31", "amount is 300000, the fills give 310000"),
        (
            "DELETE FROM earning_commissionpayment; DELETE FROM earning_commission",
            "the commission of Mai for 2025-05 has no statement",
        ),
        (
            "DELETE FROM earning_commissionpayment",
            "gives nothing, the ledger capital +270000, introducers -270000",
        ),
        ("DELETE FROM settlement_transfer", "withheld tax paid is 0, the ledger gives 30000"),
        (
            "UPDATE earning_daytotal SET lots = 9 WHERE key = 'ZCE'",
            "for product ZCE: lots is 9, the books give 6",
        ),
        ("DELETE FROM earning_activecount", "the report of 2025-05-30: the active customers are not those"),
        ("UPDATE orders_fill SET exchange_fee = 0", "the fills give fees_owed of 0, the ledger 600000"),
    ],
)
def test_check_books_finds(world, statement, sql, finding):
    pay(world, statement)
    member.record_transfer(kind="withheld", amount=30_000, reference="Tax", by=world.staff)
    tamper(sql)
    assert finding in "\n".join(differences())
