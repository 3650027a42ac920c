from datetime import date
from io import BytesIO

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from accounts.controls.models import Proposal
from portal.office.ui.cells import list_of, page_of
from tests.support.world import statement
from trading.expiry import close_outs
from trading.risk.ladder import assess
from trading.settlement import tasks
from trading.settlement.models import DayClose, FinalPrice, Restatement, Statement

MAY_20 = date(2025, 5, 20)


@pytest.fixture
def holder(world):
    account = world.customer()
    world.trade(account, 2)
    world.close_day(ZCEZ25="4.5")
    return account


def restate(office, settlements):
    given = {"trade_date": MAY_20, "settlements": settlements, "reason": "<b>Dollars</b>"}
    page = office.post(reverse("admin:restate"), given, follow=True)
    if marks := page.context.get("marks"):
        assert not Proposal.objects.exists()
        return office.post(reverse("admin:restate"), given | {"checked": marks}, follow=True)
    return page


def test_two_people_restate_a_day_and_staff_can_still_read_the_old_statement(world, holder, office, approve):
    assert f"{reverse('admin:restate')}?trade_date=2025-05-20" in office.get(list_of(DayClose)).text
    restate(office, "zcez25\t450\r\n\r\nZCEH26 460,25")
    approve()
    assert "Restatements under way" in [
        str(table.title) for table in office.get("/office/").context["panels"]
    ]
    tasks.close()
    assert statement(holder.id, MAY_20).equity == 99_300_000

    for row in (Restatement.objects.get(), Statement.objects.get()):
        page = office.get(page_of(row)).text
        assert ("-1,063,455,000" in page, "&lt;b&gt;Dollars" in page, "<b>Dollars" in page) == (
            True,
            True,
            False,
        )
    listed = office.get(list_of(Statement, replaced__restatement=Restatement.objects.get().id))
    assert listed.context["cl"].result_count == 1
    file = reverse("admin:statement_file", args=[holder.id, MAY_20, "xlsx"])
    assert f"{file}?version=1" in page
    summary = load_workbook(BytesIO(office.get(f"{file}?version=1").content)).worksheets[0]
    assert -1_063_455_000 in [cell.value for cell in summary["B"]]
    assert office.get(f"{file}?version=x").status_code == 400


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ("ZCEZ25", "Line 1: Write each contract once"),
        ("ZCEZ25 450\nZCEZ25 451", "Line 2: Write each contract once"),
        ("ZCEZ25 1,100", "Line 1: 1,100 can be read in two ways"),
        ("ZCEZ25 4.5", "already the settlement prices"),
    ],
)
def test_prices_that_cannot_be_taken_are_explained(holder, office, typed, told):
    assert (told in restate(office, typed).text, Proposal.objects.count()) == (True, 0)


def test_an_expired_position_is_before_staff_until_two_enter_its_final_price(world, office, approve):
    world.at("2025-06-17T10:00+07:00")
    account = world.customer()
    world.trade(account, 2, "450", "MZCN25")
    for _ in range(4):
        world.close_day(MZCN25="451")
    close_outs.sweep()
    assess(account_id=account.id)
    url = f"{reverse('admin:final_price')}?contract=MZCN25"
    assert url in office.get("/office/").text
    assert 'value="MZCN25"' in office.get(url).text

    office.post(url, {"contract": "MZCN25", "price": "452.5"})
    approve()
    tasks.close()
    assess(account_id=account.id)
    assert (world.positions(account), url in office.get("/office/").text) == ({}, False)
    assert url in office.get(list_of(FinalPrice)).text


def test_the_api_proposes_and_lists_both(world, holder, approve):
    api = world.api(world.staff)
    given = {"trade_date": "2025-05-20", "settlements": {"ZCEZ25": "450"}, "reason": "Dollars"}
    assert api.post("office/restatements", given | {"settlements": {"ZCEZ25": "x"}}).status_code == 400
    assert api.post("office/restatements", given).status_code == 202
    approve()
    assert api.post("office/final-prices", {"contract": "MZCK25", "price": "449.5"}).status_code == 202
    approve()
    tasks.close()

    (done,), (final,) = (
        api.get(f"office/{name}").json()["results"] for name in ("restatements", "final-prices")
    )
    assert (done["prices"], done["accounts_done"]) == ({"ZCEZ25": {"old": "4.5", "new": "450"}}, 1)
    assert (final["contract"], final["price"], bool(final["applied_at"])) == ("MZCK25", "449.5", True)
