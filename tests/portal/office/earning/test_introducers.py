from io import BytesIO

import pytest
from django.contrib.auth.models import Group
from django.test import Client
from django.urls import reverse
from openpyxl import load_workbook

from accounts.controls import brokers
from accounts.controls.models import Broker, Proposal
from accounts.customers.services import Application as Opening
from accounts.introducers.models import Introducer, Introduction
from accounts.onboarding import review
from accounts.onboarding.models import Application
from portal.office.earning.introducer_actions import IntroductionForm
from portal.office.ui.cells import page_of
from portal.office.ui.pages import FOR_BROKERS
from tests.portal.office.earning.test_fee_pages import send
from tests.portal.office.test_roles import address, passes, under
from tests.support.applicants import form
from tests.support.earning import introducer, round_trip, run_until
from tests.support.office import confirm
from trading.earning.models import Commission

NEW = {"kind": "outsider", "name": "Mai", "percent": "30"}


def introducer_of(account):
    return Introducer.objects.filter(introductions__account=account).first()


@pytest.fixture
def two(world, in_role):
    """Two outsiders, each with a login, a customer and a statement for May."""
    world.at("2025-05-30T10:00+07:00")
    made = []
    for name in ("Mai", "Lan"):
        account = world.customer(name=f"Customer of {name}")
        made.append(introducer(account, name=name, kind="outsider", login_id=in_role("introducer").id))
        round_trip(world, account)
    run_until(world, "2025-06-02")
    return made


def test_the_link_follows_an_applicant_who_comes_back_without_it(world, office):
    mai, visitor = introducer(), Client()
    assert "Mai" in visitor.get(f"/apply?ref={mai.code.lower()}").text
    visitor.get("/apply?ref=WRONG%00")

    visitor.post("/apply", form())
    application = Application.objects.get()

    assert "Mai" in office.get(page_of(application)).text
    assert introducer_of(review.approve(application_id=application.id, by=world.staff)) == mai


def test_the_link_of_an_introducer_who_has_left_brings_nobody_and_stops_nobody(world):
    mai = introducer()
    Introducer.objects.update(is_active=False)

    Client().post(f"/apply?ref={mai.code}", form())

    assert introducer_of(review.approve(application_id=Application.objects.get().id, by=world.staff)) is None


@pytest.mark.parametrize(("last_day", "counts"), [("2025-05-19", False), ("2025-05-20", True), (None, True)])
def test_a_brokerage_members_link_counts_only_while_its_contract_runs(world, last_day, counts):
    broker = Broker.objects.create(code="001", contract_from="2025-01-01")
    link = f"/apply?ref={introducer(kind='broker', broker_id=broker.id).code}"
    Broker.objects.update(contract_until=last_day)
    assert ("Mai" in Client().get(link).text) is counts
    assert IntroductionForm().fields["introducer"].queryset.filter(broker=broker).exists() is counts


def test_a_brokerage_member_gets_the_accounts_that_it_opens(world, in_role, sign_in, office, approve):
    agent = in_role("broker", "001")

    def opened(number):
        person = {"kind": "organization", "id_kind": "business_registration", "name": "Mẫu", "email": ""}
        bank = {"bank_name": "Sample Bank", "bank_account_number": "1"}
        return brokers.open_account(application=Opening(**person, **bank, id_number=number), by=agent).account

    before = opened("9990000001")
    send(office, "add_introducer", NEW | {"kind": "broker", "broker": agent.agent.broker_id})
    approve()
    after, other = opened("9990000002"), world.customer()

    page = sign_in(agent).get(reverse("admin:my_customers")).text
    assert [each.number in page for each in (before, after, other)] == [True, True, False]
    assert Introducer.objects.get().shares.get().tax_percent == 0


def test_an_introducer_is_added_changed_and_given_accounts_by_two_people(world, in_role, office, approve):
    account = world.customer()
    send(office, "add_introducer", NEW | {"login": in_role("introducer").id})
    assert not Introducer.objects.exists()
    approve()
    mai = Introducer.objects.get()
    send(office, "introduce", {"introducer": mai.id, "account_ids": account.number, "reason": "Hers"})
    approve()
    initial = office.get(reverse("admin:change_introducer", args=[mai.id])).context["form"].initial
    changes = {"percent": "35", "month": "2025-06-01", "reason": "More", "broker": ""}
    send(office, "change_introducer", initial | changes, mai.id)
    approve()

    assert list(mai.shares.order_by("id").values_list("percent", "tax_percent")) == [(30, 10), (35, 10)]
    assert (introducer_of(account), Introducer.objects.get().login_id) == (mai, mai.login_id)
    assert mai.link in office.get(page_of(mai)).text


def test_a_login_must_fit_the_kind_and_nobody_approves_their_own_commission(in_role, office, sign_in):
    colleague = in_role("onboarding")
    for kind, login in (("outsider", colleague), ("staff", in_role("introducer"))):
        page = send(office, "add_introducer", NEW | {"kind": kind, "login": login.id})
        assert "must have the role introducer" in page.text
    send(office, "add_introducer", NEW | {"kind": "staff", "login": colleague.id})

    page = confirm(sign_in(colleague), reverse("admin:approve_proposal", args=[Proposal.objects.get().id]))

    assert "your own commission" in page.text
    assert not Introducer.objects.exists()


def test_an_introducer_sees_their_own_customers_and_statements_and_nobody_elses(two, sign_in):
    mai, lan = two
    client = sign_in(mai.login)

    page = (
        client.get("/office/", follow=True).text + client.get("/office/my-customers/?month=2025-05-01").text
    )

    assert [text in page for text in ("Customer of Mai", "189,000", mai.code, "of Lan")] == [True] * 3 + [
        False
    ]
    own, others = (client.get(reverse("admin:commission_file", args=[e.commissions.get().id])) for e in two)
    number = Introduction.objects.get(introducer=mai).account.number
    assert list(load_workbook(BytesIO(own.content))["Customers"].values)[1:] == [
        (number, "Customer of Mai", 2, 700_000)
    ]
    assert (others.status_code, lan.code in page) == (404, False)


def test_an_outsider_gets_into_nothing_else_whatever_role_is_added(world, two, sign_in):
    login = two[0].login
    login.groups.set([Group.objects.get(name="administrator")])
    client, api = sign_in(login), world.api(login)

    tried = FOR_BROKERS - {"logout"} | {"earnings", "controls", "introducers_introducer_changelist"}
    pages = [(route, each.name) for route, each in under("office/") if each.name in tried]
    opened = {name for route, name in pages if passes(client, "GET", address(route))}

    own = """login language jsi18n password_change password_change_done security enrol confirm_factor
        renew_codes remove_factor revoke_device jobs job job_file job_cancel"""
    assert opened - set(own.split()) == {"index", "my_customers", "commission_file"}
    assert (api.get("office/accounts").status_code, api.post("sandbox/close-day").status_code) == (403, 403)


def test_a_commission_is_paid_by_two_people_to_the_account_that_both_saw(two, office, approve):
    statement = two[0].commissions.get()
    assert reverse("admin:pay_commission", args=[statement.id]) in office.get("/office/").text
    send(office, "pay_commission", {"bank_reference": "FT1"}, statement.id)
    Introducer.objects.update(bank_account_number="666")
    assert "has changed since" in approve().text

    Introducer.objects.update(bank_account_number="")
    approve()

    assert Commission.objects.exclude(payment=None).get() == statement
    assert "FT1" in office.get(page_of(statement)).text
