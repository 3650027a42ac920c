"""Every list and record, over a day in which everything has happened once."""

import html
import re
import subprocess
import sys
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO

import pytest
from django.contrib import admin
from django.test import Client
from openpyxl import load_workbook

from accounts.customers.models import Account
from accounts.funding.models import Deposit
from portal.office.ui import exports
from portal.office.ui.cells import list_of, page_of
from portal.office.ui.lists import Records
from portal.sandbox.models import Mail
from tests.support.world import CORN
from trading.orders.breaks import open_break
from trading.orders.models import Break, Order
from trading.risk import ladder
from trading.settlement import day_close
from trading.treasury import withdrawals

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
    day_close.enter_settlements(trade_date=date(2025, 5, 20), settlements={CORN: Decimal(400)})
    day_close.close_due_days()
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
        if kind in kinds_seen or "export=rows" in url:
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
        "Audit trail",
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
        "from portal.office import dashboard;"
        "print([link.url for link in dashboard.everyday()], 'portal.sandbox' in sys.modules)"
    )

    told = subprocess.check_output([sys.executable, "-c", script], text=True)

    assert told.strip() == "['/office/customers/account/open/', '/office/funding/deposit/confirm/'] False"


def exported(office, model, **filters):
    return list(
        load_workbook(BytesIO(office.get(list_of(model, export="rows", **filters)).content)).active.rows
    )


def test_every_list_exports_each_row_with_no_markup(eventful, office):
    for model in admin.site._registry:
        heads, *rows = exported(office, model)
        texts = [str(cell.value).replace(MARKUP, "") for row in rows for cell in row]
        assert all(head.value for head in heads), model
        assert [text for text in texts if re.search("</|&amp;|^[+-]?[0-9,.]+ ₫$", text)] == [], model
        assert abs(len(rows) - office.get(list_of(model)).context["cl"].result_count) <= 1, model


@pytest.mark.parametrize("language", ["en", "vi"])
def test_an_export_is_filtered_and_keeps_text_and_numbers(world, office, language):
    office.cookies["django_language"] = language
    account = world.customer(name="=1+1 <i>")
    world.trade(account, 1, "450.25")
    world.customer(cash=5)

    _, row = exported(office, Account, q=account.number)
    figures = world.figures(account)
    assert [(cell.value, cell.data_type) for cell in row[:2]] == [(account.number, "s"), ("=1+1 <i>", "s")]
    assert [row[3].value, row[7].value] == [figures.balance, float(figures.margin_ratio)]
    _, row = exported(office, Order)
    assert [cell.value for cell in row[6:10]] == [1, 1, None, 450.25]
    assert isinstance(row[-1].value, datetime)


def test_an_export_past_the_limit_is_refused_and_not_cut_short(world, office):
    now = datetime.now().astimezone()
    Mail.objects.bulk_create(Mail(to=str(n), time=now) for n in range(exports.MOST_ROWS + 1))
    assert "holds 10,000 rows at most" in office.get(list_of(Mail, export="rows"), follow=True).text
    assert len(exported(office, Mail, q="9999")) == 2
    assert office.get(list_of(Mail, export="rows", nonsense=1)).status_code == 400


def test_pages_run_only_our_own_scripts(office):
    for client in (office, Client()):
        policy = client.get("/office/", follow=True)["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'; script-src 'self';")
