"""A brokerage member sees its own customers, and nothing of anybody else's."""

from io import BytesIO

import pytest
from django.contrib import admin
from django.contrib.auth.models import Group
from django.urls import reverse
from openpyxl import load_workbook

from accounts.controls import brokers
from accounts.controls.models import Agent, Broker
from accounts.customers.locking import locked
from accounts.customers.models import Account
from accounts.ledger.models import Entry
from accounts.users.models import User
from portal.office.ui.cells import list_of, page_of
from portal.office.ui.pages import FOR_BROKERS
from portal.sandbox.customers import invent_customer
from tests.portal.api.test_office import APPLICATION
from trading.risk import forced_closes, ladder
from trading.treasury.withdrawals import request_withdrawal

SCOPED = [
    m for m in admin.site._registry if f"{m._meta.app_label}_{m._meta.model_name}_change" in FOR_BROKERS
]


@pytest.fixture
def accounts(world, in_role):
    """One of member 001, one of 002 and one of the house, each with a row on every list."""
    openers = [in_role("broker", "001"), in_role("broker", "002"), world.staff]
    made = [invent_customer(kind="individual", cash=70_000_000, by=by).account for by in openers]
    for account in made:
        request_withdrawal(account_id=account.id, amount=1000, idempotency_key="one")
        world.trade(account, 1)
    world.close_day(ZCEZ25="450")
    world.price("405")
    for account in made:
        ladder.assess(account_id=account.id)
        with locked(account.id) as held:
            forced_closes.begin(held, forced_closes.Ground.VIOLATION)
    return made


def numbers_in(text, accounts):
    return [account.number in text for account in accounts]


def test_every_page_search_export_and_route_shows_only_its_own(world, accounts, in_role, sign_in):
    colleague = in_role("broker", "001")
    browser, api, (own, other, _) = sign_in(colleague), world.api(colleague), accounts

    texts = {"first page": browser.get("/office/").text}
    for model in SCOPED:
        mine, theirs = (
            a if model is Account else model.objects.filter(account=a).first() for a in (own, other)
        )
        assert [browser.get(page_of(row)).status_code for row in (mine, theirs)] == [200, 404], model
        texts[model] = browser.get(list_of(model, q="999C")).text
        sheet = load_workbook(BytesIO(browser.get(list_of(model, export="rows")).content)).active
        texts[model, "export"] = str(list(sheet.values))
    for path in ("accounts", "deposits", "withdrawals", "margin-calls"):
        texts[path] = api.get(f"office/{path}").text

    assert [
        where for where, text in texts.items() if numbers_in(text, accounts) != [True, False, False]
    ] == []
    for account, status in ((own, 200), (other, 404)):
        file = reverse("admin:statement_file", args=[account.id, "2025-05-20", "xlsx"])
        assert (
            browser.get(file).status_code
            == api.get(f"office/accounts/{account.number}").status_code
            == status
        )


def test_it_opens_accounts_for_itself_and_learns_no_other_number(world, in_role, sign_in):
    first, second = in_role("broker", "001"), in_role("broker", "002")
    api = world.api(first)
    for more in ({"proprietary": True}, {"exchange_id": "X1"}):
        assert api.post("office/accounts", APPLICATION | more).json()["code"] == "not_for_brokers"
    number = api.post("office/accounts", APPLICATION).json()["account"]

    assert api.post("office/accounts", APPLICATION).json()["account"] == number
    page = sign_in(second).post(reverse("admin:open"), APPLICATION | {"language": "vi"})
    for refused in (world.api(second).post("office/accounts", APPLICATION), page):
        assert ("already has an account" in refused.text, number in refused.text) == (True, False)


def test_half_a_set_up_or_another_role_shows_no_more(world, in_role, sign_in):
    account, unplaced, promoted = world.customer(), in_role("broker"), in_role("administrator", "001")
    assert world.api(unplaced).post("office/accounts", APPLICATION).json()["code"] == "no_broker"
    for user in (unplaced, promoted):
        browser = sign_in(user)
        assert account.number not in browser.get(list_of(Account)).text
        assert browser.get(reverse("admin:deposit")).status_code == 403
        assert "/office/sandbox/" not in browser.get("/office/").text
        assert not user.has_perm("ledger.view_entry")
        assert not brokers.visible(Entry.objects.all(), user).exists()


def test_a_superuser_gives_a_member_its_logins_but_none_that_has_customers(world, in_role, office, approve):
    def add(user):
        inline = {"agent_set-TOTAL_FORMS": 1, "agent_set-INITIAL_FORMS": 0, "agent_set-0-user": user.id}
        given = {"code": "001", "name": "Môi Giới Mẫu", "contract_number": "1", "contract_from": "2025-01-01"}
        return office.post(f"{list_of(Broker)}add/", given | inline)

    veteran, new = in_role("onboarding"), User.objects.create(username="new", is_staff=True)
    invent_customer(kind="individual", cash=0, by=veteran)
    assert "Make a new one" in add(veteran).text
    add(new)
    approve()
    assert (Agent.objects.get().user, new.groups.get()) == (new, Group.objects.get(name="broker"))
