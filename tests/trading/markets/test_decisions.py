from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import pytest
from django.utils import translation

from accounts.core.sheets import writing
from tests.support.world import CORN, refusal_of
from trading.markets import decision_files, decisions
from trading.markets.models import BY_TABLE, InitialMargin
from trading.markets.selectors import rulebook
from trading.orders.measures import impose
from trading.orders.terms import TimeInForce

SAMPLES = Path(__file__).with_name("samples")
MAY_21 = date(2025, 5, 21)


@pytest.fixture(autouse=True)
def _in_english():
    with translation.override("en"):
        yield


def band(code, day):
    return rulebook().band(rulebook().contract(code), date.fromisoformat(day), Decimal(1000)).high - 1000


def test_a_draft_changes_nothing_and_confirming_twice_adds_one_row(world):
    count, rows = InitialMargin.objects.count(), {"1": {"product": "ZCE", "amount": Decimal(2000)}}
    draft = decisions.draft(
        table="margins", reference="12/QĐ", effective_from=MAY_21, rows=rows, by=world.staff
    )
    assert InitialMargin.objects.count() == count

    for _ in range(2):
        decisions.confirm(decision_id=draft.id, by=world.staff)

    corn = rulebook().products["ZCE"]
    assert [rulebook().initial_margin(corn, day) for day in (date(2025, 5, 20), MAY_21)] == [1155, 2000]
    assert InitialMargin.objects.count() == count + 1


def test_history_is_not_rewritten_even_by_a_draft_that_has_waited(world):
    row = {"product": "ZCE", "amount": 2000}
    assert refusal_of(world.decide, "margins", row, on="2025-05-19").code == "in_the_past"
    assert (
        refusal_of(
            world.decide, "holidays", {"calendar": "US", "day": date(2025, 5, 1), "is_holiday": True}
        ).code
        == "in_the_past"
    )

    draft = decisions.draft(
        table="margins", reference="1", effective_from=MAY_21, rows={"1": row}, by=world.staff
    )
    world.at("2025-05-22T10:00+07:00")
    assert refusal_of(decisions.confirm, decision_id=draft.id, by=world.staff).code == "in_the_past"


@pytest.mark.parametrize(
    ("table", "row", "cause"),
    [
        ("margins", {"product": "XYZ", "amount": 1}, "There is no XYZ"),
        ("margins", {"product": "ZCE", "amount": 0}, "greater than or equal"),
        ("rates", {"currency": "EUR", "conversion": 1, "profit": 1, "loss": 1}, "There is no EUR"),
        ("limits", {"product": "ZCE", "size": 50}, "each wider than the last"),
        ("policy", {"cancel_percent": 30}, "levels must fall"),
        ("hours", {"product": "ZCE", "sessions": "09:00-12:00, 11:00-13:00"}, "no overlap"),
        ("hours", {"product": "ZCE", "sessions": "9h-12h"}, "no overlap"),
        ("dates", {"contract": "ZCEF26", "kind": "long", "day": MAY_21}, "There is no ZCEF26"),
        ("spreads", {"product": "ZCE", "other_product": "ZWA"}, "Lots: "),
    ],
)
def test_a_wrong_figure_is_named(world, table, row, cause):
    assert cause in refusal_of(world.decide, table, row).detail


def test_a_holiday_shuts_the_market_and_moves_the_dates_that_count_it(world):
    holidays = [
        {"calendar": "US", "day": day, "is_holiday": True} for day in (date(2025, 5, 20), date(2025, 11, 28))
    ]
    world.decide("holidays", *holidays)
    assert refusal_of(world.place, world.customer(), 1).numbers["opens_at"] == "2025-05-21T07:00:00+07:00"
    assert rulebook().contract(CORN).first_notice == date(2025, 11, 26)


def test_a_published_date_stands_over_the_rule_and_those_that_follow_from_it(world):
    world.decide("dates", {"contract": "CLEQ25", "kind": "last_trading", "day": date(2025, 8, 1)})
    contract = rulebook().contract("CLEQ25")
    assert contract.first_notice == date(2025, 7, 30)
    assert rulebook().is_listed(contract, datetime.fromisoformat("2025-08-01T10:00+07:00"))


def test_other_hours_last_for_their_days_only(world):
    world.decide("hours", {"product": "ZCE", "sessions": "08:30-12:00", "effective_until": date(2025, 5, 20)})
    corn = rulebook().products["ZCE"]
    assert [len(rulebook().sessions(corn, day)) for day in (date(2025, 5, 20), MAY_21)] == [1, 2]
    assert refusal_of(world.place, world.customer(), 1).code == "market_closed"


def test_a_product_has_its_own_factor_and_order_limit_and_can_be_delisted(world):
    account = world.customer(10**10)
    world.trade(account, 2)
    world.decide("product_rules", {"product": "ZCE", "individual_factor": 2, "order_limit_lots": 5})
    assert world.figures(account).required_margin == 2 * 1155 * 2 * 26_100
    assert refusal_of(world.place, account, 6).numbers == {"quantity": 6, "limit": 5}

    world.decide("listings", {"product": "ZCE", "is_traded": False})
    assert refusal_of(world.place, account, 1).code == "not_listed"


def test_soybean_oil_at_its_limit_expands_the_whole_group_until_a_new_decision(world):
    world.customer()
    world.close_day(ZLEZ25="50", ZSEX25="1050")
    world.close_day(ZLEZ25="53.5", ZSEX25="1051")
    assert [band(code, "2025-05-22") for code in ("ZSEX25", "ZMEZ25", CORN)] == [130, 40, 30]
    world.close_day(ZLEZ25="53.5", ZSEX25="966")
    world.close_day(ZLEZ25="53.5", ZSEX25="966")  # Friday; Monday is Memorial Day.
    assert [band("ZSEX25", day) for day in ("2025-05-21", "2025-05-23", "2025-05-27")] == [85, 130, 130]
    assert band("ZSEX26", "2026-01-27") == 70


@pytest.mark.parametrize(
    "text",
    [
        "product,initial margin\nZCE,1200.5\nLALZ,4000\n",
        "QUYẾT ĐỊNH 12\n\nSTT;Mã hàng hóa;Mức ký quỹ ban đầu\n1;zce;1.200,5\n2;LALZ / AHD;4.000\n",
    ],
)
def test_a_spreadsheet_is_read_by_its_headings(world, text):
    rows = decision_files.read_rows("margins", text.encode()).values()
    assert list(rows) == [
        {"product": "ZCE", "amount": Decimal("1200.5")},
        {"product": "LALZ", "amount": 4000},
    ]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("product,margin\nZCE,n/a", "unreadable_number"),
        ("product,margin\nZCE,", "no_figure"),
        ("product,x\nZCE,1", "no_figures"),
    ],
)
def test_a_figure_that_cannot_be_read_is_never_passed_over(world, text, code):
    assert refusal_of(decision_files.read_rows, "margins", text.encode()).code == code


@pytest.mark.parametrize("language", ["en", "vi"])
@pytest.mark.parametrize("table", ["margins", "rates", "fees", "taxes", "limits", "policy"])
def test_each_download_imports_again_unchanged(world, table, language):
    with translation.override(language):
        data = writing.write({table: decision_files.rows_in_force(BY_TABLE[table], MAY_21)})
    rows = decision_files.read_rows(table, data)
    draft = decisions.draft(table=table, reference="Same", effective_from=MAY_21, rows=rows, by=world.staff)

    names = [field.name for field in BY_TABLE[table].own_fields()]
    before, after = (
        [[getattr(getattr(c, side), n) for n in names] for c in decisions.changes(draft)]
        for side in ("before", "after")
    )
    assert before == after
    assert all(name in row for row in rows.values() for name in names[:2])


def measure(world, mode, product="ZCE", cancel=False):
    return impose(product=product, mode=mode, cancel_orders=cancel, reason="MXV 5", by=world.staff)


def test_a_halt_takes_only_cancellations_and_the_stricter_measure_holds(world):
    account = world.customer()
    order = world.working(account, 1, "440")
    measure(world, "halted", product="")
    measure(world, "normal")

    assert refusal_of(world.place, account, 1).numbers["because"] == "halted"
    assert refusal_of(world.amend, order, limit_price=Decimal(441)).code == "market_closed"
    assert world.cancel(order).pending_change == "cancel"
    measure(world, "normal", product="")
    assert world.place(account, 1).status == "pending"


def test_closing_only_cancels_what_would_open_and_a_sweeping_measure_cancels_all(world):
    account = world.customer(10**9)
    world.trade(account, 1)
    world.working(account, 1, "440")
    world.working(account, -1, "460")

    assert (measure(world, "closing_only", product="ZWA"), measure(world, "closing_only")) == (0, 1)
    assert refusal_of(world.place, account, 1).code == "close_only"
    assert measure(world, "normal", product="", cancel=True) == 1
    assert [each.values["count"] for each in world.notices(account, "orders_cancelled")] == [1, 1]


def test_the_portal_follows_what_the_exchange_announces_for_that_day_only(world):
    account = world.customer(10**9)
    order = world.working(account, 1, "440")
    announced = {"announced_on": date(2025, 5, 20), "band_low": Decimal(400), "band_high": Decimal(500)}

    world.price("450", **announced, phase="pre_open_no_cancel")
    assert refusal_of(world.place, account, 1).numbers["phase"] == "pre_open_no_cancel"
    assert refusal_of(world.cancel, order).code == "market_closed"
    assert world.place(account, 1, "405", time_in_force=TimeInForce.GTC).status == "pending"

    world.at("2025-05-21T10:00+07:00")
    assert refusal_of(world.place, account, 1, "405").code == "outside_band"


def figures_in(table, data, **options):
    data = (SAMPLES / f"{data}.csv").read_bytes() if "\n" not in data else data.encode()
    rows, tally = decision_files.read(table, data, MAY_21, **options)
    assert tally.taken == len(rows)
    left_out = [(each.line, each.reason.code) for each in tally.in_order()]
    return {next(iter(row.values())): tuple(row.values())[-1] for row in rows.values()}, left_out


GRAINS = {"ZCE": 1073, "ZSE": 2200, "XC": 215}


@pytest.mark.parametrize(
    ("table", "data", "figures", "left_out"),
    [
        ("rates", "rates_dot", {"USD": 26250}, []),
        ("rates", "rates_dot_mixed", {"USD": 26250, "JPY": Decimal("171.25")}, []),
        ("margins", "margins_dot_thousands", GRAINS, []),
        ("margins", "margins_comma_thousands", GRAINS, []),
        ("margins", "margins_with_currency", GRAINS | {"TRU": 85000}, []),
        ("margins", "margins_new_product", {"ZCE": 1073}, [(3, "invalid_figure")]),
        ("margins", 'code,margin\nZCE,"$1,073/lot"\nZSE,57.420.000 VND', {"ZCE": 1073}, [(3, "other_unit")]),
        ("margins", "code,margin,unit\nZCE,1073,USD\nTRU,560,USD", {"ZCE": 1073}, [(3, "other_unit")]),
        ("margins", "code,margin\nZCE,1\nZCE,2", {}, [(2, "rows_disagree"), (3, "rows_disagree")]),
        ("margins", "code,name,margin\n,Nông sản,\nZCE,Ngô,1073", {"ZCE": 1073}, [(2, "note_row")]),
        ("limits", "code,limit\nMPO,12%\nZCE,10%", {"MPO": 12}, [(3, "unreadable_number")]),
    ],
)
def test_every_row_of_a_decision_is_taken_or_listed(world, table, data, figures, left_out):
    assert figures_in(table, data) == (figures, left_out)


def test_a_number_with_no_figure_to_settle_it_waits_for_the_decimal_mark(world):
    text = "product,factor for individuals\nZCE,1.250"
    assert figures_in("product_rules", text) == ({}, [(2, "ambiguous_number")])
    assert figures_in("product_rules", text, decimal_mark=".") == ({"ZCE": Decimal("1.25")}, [])
