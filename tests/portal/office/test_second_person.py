"""No price or figure moves money on one person's word, and a doubtful one is questioned first."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from django.urls import reverse

from accounts.controls.models import Proposal
from tests.support.office import confirm, shown, upload
from tests.support.world import refusal_of
from trading.expiry import delivery, quote_orders
from trading.markets.models import Decision, SettlementPrice
from trading.risk.models import GoodsDelivery
from trading.settlement.models import Reconciliation

SAMPLES = Path(__file__).parents[2] / "trading/settlement/samples"
ALUMINIUM = "AHDD20Q25"


def approval():
    return reverse("admin:approve_proposal", args=[Proposal.objects.latest("id").id])


def marked(page):
    return [(row.proposed, row.current) for row in page.context["view"].rows if row.is_large]


@pytest.fixture
def preview(world, office):
    world.at("2026-03-02T22:00+07:00")
    world.price("455", "ZCEK26")

    def preview(content):
        given = {"trade_date": "2026-03-02", "file": upload(content)}
        return office.post(reverse("admin:import_prices"), given).url

    return preview


@pytest.mark.parametrize(("name", "price"), [("prices_held_dollars", "4.5525"), ("prices_zero", "0")])
def test_an_imported_price_far_from_the_market_is_questioned_to_both_people(
    office, preview, in_role, sign_in, name, price
):
    url, second = preview((SAMPLES / f"{name}.csv").read_bytes()), sign_in(in_role("risk"))
    assert marked(office.get(url)) == [(Decimal(price), 455)]
    assert "Something here is marked" in office.post(url).text
    assert not Proposal.objects.exists()

    confirm(office, url)
    assert "You proposed this" in confirm(office, approval()).text
    assert marked(second.post(approval())) == [(Decimal(price), 455)]
    assert not SettlementPrice.objects.exists()

    confirm(second, approval())
    assert SettlementPrice.objects.get().price == Decimal(price)


def test_a_price_outside_the_band_is_marked_though_it_is_near_the_last_trade(world, office, preview):
    world.price("480", "ZCEK26")
    assert marked(office.get(preview("symbol,settle\nZCEK26,485"))) == []
    assert "outside the band of 425 to 485" in office.get(preview("symbol,settle\nZCEK26,486")).text


def test_the_approver_sees_the_rows_left_out_and_the_price_that_is_replaced(office, preview, approve):
    confirm(office, preview("symbol,settle\nZCEK26,455"))
    approve()
    confirm(office, preview("symbol,settle\nZCEK26,456\nGCEJ26,2900"))
    rows = shown(office.get(approval()))
    assert (rows["Rows taken"].proposed, rows["Left out"].proposed) == (
        1,
        "Line 3: there is no contract GCEJ26.",
    )
    assert (rows["ZCEK26"].current, rows["ZCEK26"].source) == (455, "The settlement price that it replaces")


def test_the_preview_asks_about_a_number_that_nothing_settles(office, preview, approve):
    url = preview("symbol,settle\nLRCN26,3.850\nZCEK26,455")
    answers = dict(confirm(office, url).context["view"].readings)
    assert (list(answers), Proposal.objects.count()) == (["With decimals: 3.85", "A whole number: 3850"], 0)

    confirm(office, url + answers["A whole number: 3850"])
    approve()
    assert SettlementPrice.objects.get(contract="LRCN26").price == 3850


def test_a_file_that_gives_nothing_says_why_and_offers_no_button(office, preview):
    for content, why in (("a,b\n1,2", "No header row"), ("symbol,settle\nGCEJ26,1", "no contract GCEJ26")):
        page = confirm(office, preview(content))
        assert (why in page.text, "Send for approval" in page.text) == (True, False)


def test_a_tick_passes_only_the_price_that_was_questioned(office):
    url, given = reverse("admin:enter_price"), {"trade_date": "2025-05-20", "contract": "ZCEZ25"}
    tick = {"checked": office.post(url, given | {"price": "45"}).context["marks"]}
    assert marked(office.post(url, given | tick | {"price": "4500"})) == [(4500, 450)]
    office.post(url, given | tick | {"price": "45"})
    assert Proposal.objects.get().terms["settlements"] == {"ZCEZ25": 45}


@pytest.fixture
def asked(world):
    account = world.customer(10**9)
    world.trade(account, 1, "2500", ALUMINIUM)
    world.at("2025-05-21T10:00+07:00")
    return quote_orders.request(account_id=account.id, contract=ALUMINIUM, quantity=1)


def test_one_dealer_cannot_fill_a_quote_order_and_the_second_sees_the_market(world, asked, in_role, sign_in):
    dealer, second, cashier = (sign_in(in_role(role)) for role in ("dealer", "dealer", "cashier"))
    url, given = reverse("admin:fill_quote", args=[asked.id]), {"quantity": 1, "price": "25000"}
    before = world.figures(asked.account).balance

    dealer.post(url, given | {"checked": dealer.post(url, given).context["marks"]})
    confirm(dealer, approval())

    assert world.figures(asked.account).balance == before
    assert marked(second.get(approval())) == [(25000, 2500), (16_312_500_000, 1_631_250_000)]
    assert [approval() in each.get("/office/").text for each in (second, cashier)] == [True, False]
    assert cashier.post(approval()).status_code == 403


def test_a_customer_cannot_withdraw_a_priced_quote_order_but_staff_can_decline_it(world, asked, office):
    office.post(reverse("admin:fill_quote", args=[asked.id]), {"quantity": 1, "price": "2501"})
    customer = asked.account.customer.user
    assert refusal_of(quote_orders.decline, quote_order_id=asked.id, by=customer).code == "quote_priced"
    quote_orders.decline(quote_order_id=asked.id, by=world.staff)
    assert Proposal.objects.get().status == "dropped"


def test_a_delivery_is_paid_once_and_only_after_approval(world, office, approve):
    account = world.customer(10**10)
    world.trade(account, 1)
    delivery.register(account_id=account.id, contract="ZCEZ25", quantity=1, by=world.staff)
    world.at("2025-12-01T10:00+07:00")
    url = reverse("admin:record_delivery", args=[account.id])
    given = {"contract": "ZCEZ25", "quantity": 1, "price": "451", "reference": "GN1"}

    assert marked(office.post(url, given | {"price": "4.51"}))[0] == (Decimal("4.51"), 450)
    office.post(url, given)
    assert not GoodsDelivery.objects.exists()
    approve()
    assert GoodsDelivery.objects.get().amount == -451 * 50 * 26_100
    assert "recorded already" in office.post(url, given).text


def test_a_double_click_on_a_preview_makes_one_decision(office, clerk):
    given = {"reference": "1/QĐ", "effective_from": "2025-05-21", "file": upload("code,margin\nZCE,1200")}
    url = office.post(reverse("admin:import_figures", args=["margins"]), given).url
    assert clerk("markets.add_decision").get(url).status_code == 404
    office.post(url)
    assert "sent on already" in office.post(url).text
    assert (Decision.objects.count(), Proposal.objects.count()) == (1, 1)


def test_a_reconciliation_is_previewed_and_its_record_lists_what_was_left_out(world, office):
    world.customer()
    world.close_day()
    file = upload("account,contract,position\n999C0000009,ZCEZ25,many\n")
    given = {"trade_date": date(2025, 5, 20), "subject": "positions", "file": file}
    url = office.post(reverse("admin:reconcile"), given).url
    assert ("could not be fully compared" in office.get(url).text, Reconciliation.objects.count()) == (
        True,
        0,
    )

    record = office.post(url, follow=True).text
    assert ("Not fully compared" in record, "“many” is not a number" in record) == (True, True)
    assert "agrees with our books" not in record
