from io import BytesIO

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from portal.office.ui.cells import list_of
from tests.support.office import by_phone
from tests.support.world import CORN, refusal_of
from trading.orders.models import Correction, Fill
from trading.phone_orders.models import PhoneOrder


@pytest.fixture
def account(world):
    return world.customer()


def test_a_dealer_amends_cancels_and_flattens(world, office, account):
    world.trade(account, 1)
    order = world.working(account, 1, "440")

    office.post(reverse("admin:amend", args=[order.id]), by_phone(quantity=1, limit_price="441"))
    assert [(each.ask, each.terms.limit_price) for each in world.send()] == [("amend", 441)]
    office.post(reverse("admin:cancel", args=[order.id]), by_phone())
    office.post(reverse("admin:flatten", args=[account.id]), by_phone())

    assert order.instructions.get(ask="cancel").by == world.staff
    assert [(each.terms.side, each.terms.type) for each in world.send()] == [("sell", "market")]
    assert [each.act for each in PhoneOrder.objects.order_by("id")] == ["amend", "cancel", "flatten"]


def test_an_error_trade_is_taken_over_and_reported_with_text_as_text(world, office, approve, account):
    own = world.customer(kind="organization", proprietary=True)
    world.trade(account, 2, "450.25")

    given = {"to_account": own.id, "reason": "=1+1"}
    office.post(reverse("admin:error_trade", args=[Fill.objects.get().id]), given)
    assert (world.positions(account), world.positions(own)) == ({CORN: 2}, {})
    approve()
    head, row = load_workbook(BytesIO(office.get(list_of(Correction, export="xlsx")).content)).active.rows

    assert (world.positions(account), world.positions(own)) == ({}, {CORN: 2})
    cells = {name.value: cell for name, cell in zip(head, row, strict=True)}
    shown = [cells[name].value for name in ("Member", "Account", "Quantity", "Price", "Moved to")]
    assert shown == ["999", account.number, 2, 450.25, own.number]
    assert (cells["Reason"].value, cells["Reason"].data_type) == ("=1+1", "s")


def test_the_report_follows_the_lists_filter_and_its_permission(office, clerk):
    assert office.get(list_of(Correction, export="xlsx", colour="red")).status_code == 400
    assert clerk("orders.view_fill").get(list_of(Correction, export="xlsx")).status_code == 403


def test_an_approved_exception_binds_the_next_order(world, office, account):
    given = {"scope": "account", "account": account.number, "product": "ZCE", "lots": 1, "reason": "Asked"}
    given["effective_from"] = "2025-05-20"

    wrong = office.post(reverse("admin:set_limit"), given | {"scope": "member"})
    office.post(reverse("admin:set_limit"), given)

    assert "names no account" in wrong.text
    assert refusal_of(world.place, account, 2).code == "position_limit"
