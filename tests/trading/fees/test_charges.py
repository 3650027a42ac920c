from io import BytesIO

import pytest
from openpyxl import load_workbook

from accounts.funding.adjustments import adjust
from accounts.ledger.models import Book
from tests.support.earning import day_of, differences, market_data, run_until, tamper
from tests.support.world import race, refusal_of
from trading.fees import charges
from trading.fees.models import PostedCharge
from trading.settlement.member import books_on
from trading.treasury import account_closing


def posted(account):
    rows = PostedCharge.objects.filter(account=account).order_by("id")
    return [(f"{each.month:%m}", each.amount) for each in rows]


def test_each_month_is_charged_once_at_its_own_price_and_told(world):
    account = world.customer(1_000_000)
    charge = market_data(account)
    charges.set_price(charge_id=charge.id, month=day_of("2025-07-01"), amount=300_000, owed=160_000)
    world.at("2025-07-02T10:00+07:00")  # The worker missed all of June.

    for _ in range(2):
        charges.post_due_charges()

    assert posted(account) == [("05", 200_000), ("06", 200_000), ("07", 300_000)]
    assert (world.figures(account).balance, differences()) == (300_000, [])
    assert len(world.notices(account, "monthly_charge")) == 3
    balances = books_on(day_of()).balances
    assert (balances[Book.FEES_OWED], balances[Book.FEES_EARNED]) == (480_000, 220_000)


def test_workers_that_race_charge_once(committed):
    account = committed.customer()
    market_data(account, since="2025-05-21")
    committed.at("2025-05-21T10:00+07:00")

    race(*[charges.post_due_charges] * 4)

    assert (posted(account), differences()) == ([("05", 200_000)], [])


def test_an_ended_subscription_is_charged_no_more_and_a_new_one_not_twice_in_a_month(world):
    account, again = world.customer(), world.customer()
    charge = market_data(account, again)
    charges.unsubscribe(account_ids=[account.id, again.id], charge_id=charge.id)
    charges.subscribe(account_ids=[again.id], charge_id=charge.id, since=day_of())

    run_until(world, "2025-06-02")

    assert (posted(account), posted(again)) == ([("05", 200_000)], [("05", 200_000), ("06", 200_000)])
    ending = {"account_ids": [account.id], "charge_id": charge.id}
    assert refusal_of(charges.unsubscribe, **ending).code == "not_subscribed"


def test_a_closed_account_is_not_charged_but_an_empty_one_is(world):
    closed, empty = world.customer(200_000), world.customer(200_000)
    market_data(closed, empty)
    account_closing.close(account_id=closed.id, reason="Asked", by=world.staff)

    run_until(world, "2025-06-02")

    assert [world.figures(each).balance for each in (closed, empty)] == [0, -200_000]


def test_the_statement_names_the_charge_and_its_released_fields_still_add_up(world):
    account = world.customer()
    market_data(account)
    adjust(account_id=account.id, amount=7000, against=Book.FEES_EARNED, reason="Refund", by=world.staff)
    world.trade(account, 1)
    world.close_day(ZCEZ25="450")
    api = world.api(account.customer.user)

    shown = api.get("statements/2025-05-20").json()

    added = ("opening_balance", "deposits", "realized_pnl", "deliveries", "adjustments")
    total = sum(int(shown[n]) for n in added) - sum(int(shown[n]) for n in ("withdrawals", "fees", "taxes"))
    assert (total, shown["fees"], shown["other_adjustments"]) == (
        int(shown["closing_balance"]),
        "350000",
        "7000",
    )
    assert shown["charges"] == [{"name": "CME prices", "month": "2025-05-01", "amount": "200000"}]
    summary = load_workbook(BytesIO(api.get("statements/2025-05-20.xlsx").content)).worksheets[0]
    assert ("Monthly charge: CME prices 05/2025", -200_000) in [row[:2] for row in summary.values]
    assert differences() == []


@pytest.mark.parametrize(
    ("sql", "finding"),
    [
        ("UPDATE fees_postedcharge SET amount = 1", "charge total is -1, the ledger gives -200000"),
        ("DELETE FROM fees_postedcharge", "charge total is 0, the ledger gives -200000"),
        ("UPDATE fees_postedcharge SET owed = 1", "monthly charges owe MXV 1, the ledger gives 160000"),
    ],
)
def test_check_books_finds_a_charge_that_differs_from_the_ledger(world, sql, finding):
    market_data(world.customer())
    tamper(sql)
    assert finding in "\n".join(differences())
