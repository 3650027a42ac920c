from io import BytesIO

import pytest
from django.contrib import admin
from django.db.models import DateField
from django.urls import reverse
from openpyxl import load_workbook

from accounts.funding.models import Deposit
from accounts.ledger.models import Book
from portal.office.earning.charts import Scale
from portal.office.ui.cells import list_of
from portal.office.ui.filters import Period
from portal.sandbox.history import cast
from tests.support.earning import day_of, differences, introducer, round_trip, run_until
from tests.support.world import CORN, statement
from trading.earning.models import Commission
from trading.settlement.day_close import first_open_day
from trading.settlement.member import books_on

REPORT = "/office/earnings/"


def tiles(page):
    return dict(page.context["tiles"].pairs())


def test_the_page_and_its_download_give_the_same_figures(world, office):
    account = world.customer(10**9)
    mai = introducer(account, name="=1+1")
    round_trip(world, account, 2)
    round_trip(world, world.customer(), 1, "ZWAZ25")
    run_until(world, "2025-05-21")

    assert tiles(office.get(REPORT))["Fees earned"] == "2,100,000 ₫"
    assert tiles(office.get(f"{REPORT}?product=ZWA"))["Net fees"] == "700,000 ₫"
    assert tiles(office.get(f"{REPORT}?introducer={mai.id}&from=&to="))["Lots"] == "4"
    assert tiles(office.get(f"{REPORT}?from=2025-05-21&to=2025-05-21"))["Lots"] == "0"
    book = load_workbook(BytesIO(office.get(f"{REPORT}?export=xlsx").content))
    assert ("Fees earned", 2_100_000) in list(book["Summary"].values)
    hers = book["By introducer"][2]
    assert [(cell.value, cell.data_type) for cell in hers[:3]] == [("=1+1", "s"), (4, "n"), (1_400_000, "n")]


@pytest.mark.parametrize(
    ("query", "told"),
    [
        ("from=2025-05-21&to=2025-05-20", "ends before it begins"),
        ("from=soon", "valid date"),
        ("to=9999-12-31", "Check the year"),
    ],
)
def test_wrong_dates_are_named_on_the_report_and_on_a_list(world, office, query, told):
    world.customer()
    for url in (REPORT, list_of(Deposit)):
        page = office.get(f"{url}?{query}")
        assert (told in page.text, "100,000,000" in page.text) == (True, False)


@pytest.mark.parametrize("query", ["from=2031-01-01&to=2031-02-01", "to=1999-01-01", "from=2031-01-01"])
def test_a_period_outside_the_books_is_empty(world, office, query):
    world.customer()
    assert tiles(office.get(f"{REPORT}?{query}"))["Money in"] == "0 ₫"


def test_a_chart_reaches_under_zero_for_a_refund():
    assert [Scale([-10, 25]).bar(value) for value in (-10, 25)] == [("0.00%", "25.00%"), ("25.00%", "62.50%")]


def test_a_list_filters_by_any_days_in_vietnam_and_keeps_its_search(world, office):
    account = world.customer(0)
    for amount, moment in enumerate(("20T23:59", "21T00:01", "22T23:59", "23T00:01"), 1):
        world.at(f"2025-05-{moment}+07:00")
        world.deposit(account, amount)

    def found(**query):
        return sorted(each.amount for each in office.get(list_of(Deposit, **query)).context["cl"].result_list)

    assert found(**{"from": "2025-05-21", "to": "2025-05-22"}) == [2, 3]
    assert (found(to="2025-05-20"), found(days=2)) == ([1], [3, 4])
    assert (
        f'type="hidden" name="q" value="{account.number}"'
        in office.get(list_of(Deposit, q=account.number)).text
    )


def test_every_list_of_rows_with_a_date_filters_by_dates(world, office, rf):
    request = rf.get("/", {"from": "2100-01-01"})
    request.user = world.staff
    office.get("/office/")
    dated = [m for m in admin.site._registry if any(isinstance(each, DateField) for each in m._meta.fields)]
    for model in dated:
        changelist = admin.site.get_model_admin(model).get_changelist_instance(request)
        assert [each for each in changelist.filter_specs if isinstance(each, Period)], model
        assert changelist.result_count == 0, model
    assert len(dated) > 50


def test_the_sandbox_invents_a_history_that_touches_nothing_else(world, office, in_role):
    in_role("introducer")
    account = world.customer()
    world.trade(account, 1)
    before = (world.figures(account), first_open_day(), day_of(), books_on(day_of()).balances[Book.BANK])
    url = reverse("admin:invent_past")
    assert url in office.get(REPORT).text

    office.post(url)
    page = office.post(url, follow=True)

    after = (world.figures(account), first_open_day(), day_of(), books_on(day_of()).balances[Book.BANK])
    assert (after, differences(), url in page.text) == (before, [], False)
    assert [value for value in tiles(page).values() if value in ("0", "0 ₫")] == []
    assert Commission.objects.count() == 2
    login = cast.logins()[0]
    assert world.api(world.staff).post("auth/token", login).status_code in (200, 201)
    assert world.close_day(**{CORN: "450"}) is None
    run_until(world, "2025-05-21")
    assert (statement(account.id, day_of("2025-05-20")).fees, differences()) == (350_000, [])
