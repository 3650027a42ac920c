from datetime import date

from django.urls import reverse

from tests.support.office import by_phone, confirm, shown, upload
from tests.support.world import CORN
from trading.markets.models import BY_TABLE, Decision, SettlementPrice
from trading.markets.selectors import rulebook
from trading.risk import ladder
from trading.risk.models import ForcedClose, MarginCall

HEAD = {"reference": "12/QĐ", "effective_from": "2025-05-21"}


def test_an_imported_decision_shows_its_changes_and_whom_it_calls_before_it_applies(world, office, approve):
    tight, rich = world.customer(), world.customer(10**9)
    for account in (tight, rich):
        world.trade(account, 2)

    file = upload("Mã hàng hóa,Ký quỹ ban đầu\nZCE,2000\nZSE,2365\n")
    page = office.post(reverse("admin:import_figures", args=["margins"]), HEAD | {"file": file}, follow=True)
    (change,) = (row for row in shown(page).values() if row.source)

    assert (change.label[:3], change.current, change.proposed, change.is_large) == ("ZCE", 1155, 2000, True)
    assert [hit.account for hit in page.context["panels"][-1].rows] == [tight]
    confirm(office, page.request["PATH_INFO"])
    assert Decision.objects.get().confirmed_at is None
    approve()
    world.at("2025-05-21T10:00+07:00")
    assert (str(Decision.objects.get().confirmed_by), world.figures(tight).margin_level) == (
        "approver",
        "call",
    )


def test_one_figure_is_entered_by_hand_and_the_rest_keep_their_values(office, approve):
    given = HEAD | {"individual_factor": "1,5", "closes_by_itself": "no"}
    confirm(office, office.post(reverse("admin:enter_figure", args=["policy"]), given).url)
    approve()
    policy = rulebook().policy(date(2025, 5, 21))
    assert (str(policy.individual_factor), policy.closes_by_itself, policy.grace_minutes) == (
        "1.5000",
        False,
        30,
    )


def test_every_table_has_a_form_that_names_what_is_missing(office):
    for table, model in BY_TABLE.items():
        response = office.post(reverse("admin:enter_figure", args=[table]), {})
        assert {"reference", *model.SUBJECT} <= set(response.context["form"].errors), table


def test_a_halt_shows_on_the_first_page_until_it_is_lifted(office):
    for mode, is_shown in (("halted", True), ("normal", False)):
        office.post(reverse("admin:impose"), {"product": "ZCE", "mode": mode, "reason": "Notice 7"})
        assert ("Notice 7" in office.get("/office/").text) is is_shown


def test_settlement_prices_come_from_a_file_or_by_hand(world, office, approve):
    given = {"trade_date": "2025-05-20", "file": upload("contract,settle\nCLEN25,-3.5")}
    confirm(office, office.post(reverse("admin:import_prices"), given).url)
    approve()
    world.price("2500", "AHDD20Q25")
    office.post(
        reverse("admin:enter_price"), {"trade_date": "2025-05-20", "contract": "lalz", "price": "2500,5"}
    )
    approve()
    assert dict(SettlementPrice.objects.values_list("contract", "price")) == {
        "CLEN25": -3.5,
        "AHDD20Q25": 2500.5,
    }


def test_risk_staff_stress_the_book_press_a_call_and_force_a_close(world, office):
    account = world.customer()
    world.trade(account, 2)
    stressed = office.post(reverse("admin:stress"), {"product0": "ZCE", "move0": "-5", "USD": "1"})
    assert [hit.after.equity for hit in stressed.context["results"][1].rows] == [99_300_000 - 2250 * 26_361]

    world.price("439")
    ladder.assess(account_id=account.id)
    office.post(
        reverse("admin:call_sooner", args=[account.id]), {"due": "2025-05-20T10:30", "reason": "Fast"}
    )
    world.at("2025-05-20T10:31+07:00")
    assert "Overdue: force a close" in office.get("/office/").text
    office.post(
        reverse("admin:force_close", args=[account.id]),
        {"ground": "overdue", "keep_lots": 0, "reason": "Late"},
    )

    assert (ForcedClose.objects.get().call, world.fill_forced(account, "439")) == (
        MarginCall.objects.get(),
        [-1],
    )


def test_staff_take_a_quote_order_and_register_a_delivery(world, office, approve):
    account = world.customer(10**9)
    world.trade(account, 1, "2500", "AHDD20Q25")
    world.trade(account, 1)
    world.at("2025-05-21T10:00+07:00")

    asked = office.post(
        reverse("admin:request_quote", args=[account.id]), by_phone(contract="AHDD20Q25", quantity=1)
    )
    office.post(asked.url, {"quantity": 1, "price": "2501"})
    approve()
    office.post(reverse("admin:register_delivery", args=[account.id]), by_phone(contract=CORN, quantity=1))

    assert list(account.position_set.values_list("contract", "delivery_lots")) == [(CORN, 1)]
