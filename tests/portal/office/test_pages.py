"""Every list and record, over a day in which everything has happened once."""

import html
import re
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest
from django.contrib import admin
from django.test import Client

from accounts.customers.models import Account
from accounts.funding.models import Deposit
from portal.office.admin.base import Records
from portal.office.cells import list_of, page_of
from portal.sandbox.models import Mail
from tests.support.world import CORN
from trading.orders.breaks import open_break
from trading.orders.models import Break
from trading.risk import ladder, withdrawals
from trading.settlement import closing

MARKUP = "<b>Bold</b> & {0} %s"
LISTED = [model for model, shown in admin.site._registry.items() if isinstance(shown, Records)]


@pytest.fixture
def eventful(world):
    account = world.customer(cash=70_000_000, name=MARKUP)
    for key in ("released", "held"):
        withdrawal = withdrawals.request_withdrawal(account_id=account.id, amount=1000, idempotency_key=key)
        if key == "released":
            withdrawals.release_withdrawal(withdrawal_id=withdrawal.id, by=world.staff, reason=MARKUP)
    order = world.trade(account, 1)
    world.working(account, -1, "460")
    open_break(Break.Kind.MISMATCH, MARKUP, order)
    world.price("400")
    ladder.assess(account_id=account.id)
    world.at("2025-05-22T10:00+07:00")
    closing.enter_settlements(trade_date=date(2025, 5, 20), settlements={CORN: Decimal(400)})
    closing.close_due_days()
    Mail.objects.create(to=MARKUP, subject=MARKUP, body=MARKUP, time=order.time)
    return account


@pytest.mark.parametrize("language", ["en", "vi"])
def test_every_page_that_is_linked_to_renders_and_keeps_text_as_text(eventful, office, language):
    office.cookies["django_language"] = language
    waiting = {"/office/", *(page_of(model.objects.first()) for model in LISTED if model.objects.exists())}
    kinds_seen = set()
    while waiting:
        url = waiting.pop()
        kind = re.sub(r"/[0-9A-Z]+/", "/*/", url)
        if kind in kinds_seen:
            continue
        kinds_seen.add(kind)
        response = office.get(url)
        assert response.status_code == 200, url
        if "Content-Disposition" in response:
            continue
        assert "<b>Bold" not in response.text, url
        assert 'class="o-banner"' in response.text, url
        waiting |= set(map(html.unescape, re.findall(r'href="(/office/[^"#]*)"', response.text)))

    assert {list_of(model) for model in LISTED} <= kinds_seen


def test_every_filter_and_search_can_be_applied(eventful, office):
    for model in LISTED:
        changelist = office.get(list_of(model)).context["cl"]
        queries = [list(spec.choices(changelist))[-1]["query_string"] for spec in changelist.filter_specs]
        for query in [*queries, "?q=999C&o=1"]:
            assert office.get(list_of(model) + query).status_code == 200, (model, query)


def test_periods_go_by_the_business_clock(eventful, office):
    def deposits_within(days):
        return office.get(list_of(Deposit, days=days)).context["cl"].result_count

    assert (deposits_within(2), deposits_within(7)) == (0, 1)


def test_the_account_page_tells_the_whole_story(eventful, office):
    response = office.get(page_of(eventful))

    assert [str(table.title) for table in response.context["panels"]] == [
        "Positions",
        "Open orders",
        "Recent orders",
        "Cash movements",
        "Withdrawals",
        "Margin calls",
        "Notices",
    ]
    assert "&lt;b&gt;Bold&lt;/b&gt; &amp; {0} %s" in response.text
    assert "A margin call is open" in response.text


def test_not_even_a_superuser_adds_edits_or_deletes_a_record(eventful, office):
    for model in LISTED:
        assert office.post(f"{list_of(model)}add/").status_code == 403, model
        if row := model.objects.first():
            assert office.post(page_of(row)).status_code == 403, model
            assert office.post(f"{list_of(model)}{row.pk}/delete/", {"post": "yes"}).status_code == 403, model
            chosen = {"action": "delete_selected", "_selected_action": row.pk, "post": "yes"}
            office.post(list_of(model), chosen)
            assert model.objects.filter(pk=row.pk).exists(), model


def test_a_bad_address_is_no_server_error(office):
    assert office.get(f"{list_of(Account)}{10**30}/change/").status_code == 404
    assert office.get(f"/office/funding/withdrawal/{10**30}/pay/").status_code == 404
    assert office.get(list_of(Account, status__exact="\0")).status_code == 400


def test_only_a_sandbox_has_the_banner_at_its_door(world, settings):
    assert 'class="o-banner"' in Client().get("/office/login/").text
    settings.SANDBOX = False
    assert 'class="o-banner"' not in Client().get("/office/login/").text


def test_the_back_office_stands_without_the_sandbox():
    script = (
        "import sys, django; from django.conf import settings;"
        "settings.SANDBOX = False; settings.INSTALLED_APPS.remove('portal.sandbox'); django.setup();"
        "from portal.office import navigation;"
        "print([link.url for link in navigation.everyday()], 'portal.sandbox' in sys.modules)"
    )

    told = subprocess.check_output([sys.executable, "-c", script], text=True)

    assert told.strip() == "['/office/customers/account/open/', '/office/funding/deposit/confirm/'] False"
