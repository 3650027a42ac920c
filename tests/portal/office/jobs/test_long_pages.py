"""Each long page, as staff meet it."""

import re
import subprocess
import sys
import time
from datetime import timedelta
from io import BytesIO

import pytest
from django.db import transaction
from django.db.models import F
from django.urls import reverse
from django.utils import timezone
from openpyxl import load_workbook

from accounts.controls.models import Agent, AuditEvent, Broker, Proposal
from accounts.customers.models import Account
from accounts.funding.models import BankLine, Deposit
from accounts.jobs import running, tasks
from accounts.jobs.models import Job
from accounts.users.models import User
from portal.office.ui import exports
from portal.office.ui.cells import list_of
from portal.sandbox.models import Mail
from tests.support.bank import cash, payers, statement
from tests.support.jobs import lose_worker, worked
from tests.support.office import browser_of, upload
from trading.risk import scenarios

HEADER = "Name,Identity document,Identity number,Date of birth,E-mail,Bank,Bank account number,Balance"
POLL = {"HX-Request": "true"}


def acts(name):
    found = AuditEvent.objects.filter(subject="act", name=name).order_by("id")
    return [(each.verb, each.by.username) for each in found]


def long_statement():
    """120 credits of 1,000 each, of which the last 20 are another account's. They have no reference."""
    return statement(
        *(f"20/05/2025,1000,NOP KQ 999C000000{1 + (n >= 100)} lan {n} {'x ' * 150}" for n in range(120))
    )


def sent(office, data):
    return office.post(reverse("admin:upload_statement"), {"file": upload(data)}).url


def test_a_long_statement_is_previewed_and_imported_by_the_worker(world, sign_in, office):
    payers(world)
    address, strict = sent(office, long_statement()), sign_in(world.staff, enforce_csrf_checks=True)

    preview = worked(strict, strict.get(address))
    assert ("120,000 ₫" in preview.text, cash()) == (True, [0, 0, 0])
    assert (preview.request["PATH_INFO"], preview.text.count("<html")) == (address, 1)

    form = preview.text.partition('class="o-card o-form"')[2]
    token = {"csrfmiddlewaretoken": re.search('name="csrfmiddlewaretoken" value="(.+?)"', form)[1]}
    first, second = (strict.post(preview.redirect_chain[-1][0], token) for _ in range(2))
    assert (first.url, "Waiting to start" in strict.get(first.url).text) == (second.url, True)

    assert "Credited: 120. Left for staff: 0. Skipped: 0." in worked(strict, first).text
    assert cash() == [100_000, 20_000, 0]
    assert acts("Import a bank statement")[-2:] == [("begun", "staff"), ("done", "staff")]


def test_a_long_file_that_cannot_be_read_is_refused_with_its_line(world, office):
    address = sent(office, long_statement() + b"\n20/05/2025,<b>,x")
    assert "Line 122, column “Ghi có”: “&lt;b&gt;”" in worked(office, office.get(address)).text
    assert Job.objects.get().status == "refused"


def test_an_import_whose_worker_is_killed_halfway_is_finished_and_credits_each_line_once(committed):
    office = browser_of(committed.staff)
    _, later, _ = payers(committed)
    page = office.post(sent(office, long_statement()))

    with subprocess.Popen([sys.executable, "-m", "portal", "run", "worker"]) as worker, transaction.atomic():
        try:
            Account.objects.select_for_update(no_key=True).get(id=later.id)  # The worker waits at this one.
            while (job := Job.objects.get()).done < 100:
                assert (worker.poll(), job.is_active) == (None, True)
                tasks.wake_worker()
                time.sleep(0.1)
        finally:
            worker.kill()

    assert (cash(), "Under way 83%" in office.get(page.url, headers=POLL).text) == ([100_000, 0, 0], True)
    lose_worker()
    assert "Credited: 120. Left for staff: 0. Skipped: 0." in worked(office, page).text
    assert (cash(), Deposit.objects.count(), BankLine.objects.count()) == ([100_000, 20_000, 0], 120, 120)
    assert acts("Import a bank statement")[1:] == [("begun", "staff"), ("done", "staff")]


@pytest.fixture
def move(office):
    """A proposal to move in 40 customers, from a file that is padded to be large."""
    rows = (
        f"Khách Mẫu,Passport,X{n:07},1990-01-31,k{n}@example.invalid,Sample Bank,00{n:06},5"
        for n in range(40)
    )
    files = {"customers": upload("\n".join([HEADER, *rows]) + (" " * 100 + "\n") * 300)}
    address = office.post(reverse("admin:move_in"), files).url
    assert "X0000039" in worked(office, office.get(address)).text
    assert "waits for a second person" in worked(office, office.post(address)).text
    return reverse("admin:approve_proposal", args=[Proposal.objects.get().id])


def test_many_customers_are_moved_in_by_the_worker_in_the_approvers_name(move, sign_in):
    approver = sign_in(User.objects.create(username="approver", is_staff=True, is_superuser=True))
    started = approver.post(move)
    assert Account.objects.count() == 0

    assert "is approved and done" in worked(approver, started).text

    assert cash() == [5] * 40
    assert set(AuditEvent.objects.filter(subject="account").values_list("by__username")) == {("approver",)}
    assert acts("Approve a proposal") == [("begun", "approver"), ("done", "approver")]


def test_a_refusal_in_the_worker_comes_back_on_the_form(move, office):
    page = worked(office, office.post(move))
    assert ('role="alert">You proposed this' in page.text, Account.objects.count()) == (True, 0)
    assert (Job.objects.latest("id").status, acts("Approve a proposal")[-1]) == (
        "refused",
        ("refused", "staff"),
    )


@pytest.fixture
def tight(world, monkeypatch):
    """An account with little margin to spare, in a book that counts as large."""
    monkeypatch.setattr(scenarios, "FEW_ACCOUNTS", 0)
    account = world.customer(name="<b>Mẫu</b>")
    world.trade(account, 2)
    return account


def test_a_stress_test_of_many_accounts_is_seen_only_by_its_author_while_allowed(tight, in_role, sign_in):
    author = in_role("risk")
    risk, colleague, url = sign_in(author), sign_in(in_role("risk")), reverse("admin:stress")
    assert risk.post(url, {"product0": "ZCE"}).context["form"].errors
    started = risk.post(url, {"product0": "ZCE", "move0": "-5"})

    page = worked(risk, started)
    result = page.redirect_chain[-1][0]
    assert ("&lt;b&gt;Mẫu" in page.text, 'value="-5"' in page.text) == (True, True)
    assert risk.get(started.url, headers=POLL)["HX-Redirect"] == result
    assert [started.url in each.get(reverse("admin:jobs")).text for each in (risk, colleague)] == [
        True,
        False,
    ]
    assert (colleague.get(started.url).status_code, colleague.get(result).url) == (404, url)

    author.groups.clear()
    assert (risk.get(started.url).status_code, risk.get(result, follow=True).status_code) == (403, 403)


def test_a_decisions_page_opens_at_once_and_the_worker_fills_in_whom_it_calls(tight, office):
    given = {"reference": "12/QĐ", "effective_from": "2025-05-21"}
    given["file"] = upload("Mã hàng hóa,Ký quỹ ban đầu\nZCE,2000\n")
    page = office.post(reverse("admin:import_figures", args=["margins"]), given, follow=True)
    polled = re.search('hx-get="(/office/jobs/.+?)"', page.text)[1]
    assert ("Send for approval" in page.text, tight.number in page.text) == (True, False)

    running.run_next()

    panel = office.get(polled, headers=POLL).text
    assert ("margin call: 1" in panel, tight.number in panel, "hx-get" in panel) == (True, True, False)


def test_a_long_download_keeps_its_filter_is_recorded_when_fetched_and_expires(world, office):
    Mail.objects.bulk_create(Mail(to=f"{n % 2}-mail", time=timezone.now()) for n in range(2002))
    page = worked(office, office.get(list_of(Mail, export="rows", q="1-mail")))
    file = re.search('href="(/office/jobs/[0-9]+/file/)"', page.text)[1]

    rows = list(load_workbook(BytesIO(office.get(file).content)).active.values)

    assert (len(rows), any("0-mail" in row for row in rows)) == (1002, False)
    event = AuditEvent.objects.get(verb="downloaded")
    assert (event.name, event.after["q"], event.by) == (f"GET {list_of(Mail)}", "1-mail", world.staff)
    Job.objects.update(changed_at=F("changed_at") - timedelta(hours=25))
    assert office.get(file).status_code == 404


def test_a_download_never_shows_a_brokerage_member_others_customers(world, in_role, sign_in, monkeypatch):
    monkeypatch.setattr(exports, "FEW_ROWS", 0)
    broker, auditor = in_role("broker", "001"), in_role("auditor")
    own, _other = world.customer(), world.customer()
    Account.objects.filter(id=own.id).update(opened_by=broker)
    files = {}
    for user in (broker, auditor):
        client = sign_in(user)
        worked(client, client.get(list_of(Account, export="rows")))
        files[user] = reverse("admin:job_file", args=[Job.objects.get(by=user).id])

    _, *rows = load_workbook(BytesIO(sign_in(broker).get(files[broker]).content)).active.values
    assert [row[0] for row in rows] == [own.number]
    Agent.objects.create(user=auditor, broker=Broker.objects.get())
    assert sign_in(auditor).get(files[auditor]).status_code == 403


def test_a_waiting_job_says_that_no_worker_runs_and_can_be_cancelled(tight, office):
    started = office.post(reverse("admin:stress"), {"others": "-5"})
    assert "No worker is running" in office.get(started.url).text
    office.post(reverse("admin:job_cancel", args=[Job.objects.get().id]))
    assert ("Cancelled" in office.get(started.url).text, running.run_next()) == (True, False)


@pytest.mark.parametrize("number", ["9" * 5000, "²", ""], ids=["huge", "superscript", "empty"])
def test_a_result_that_is_no_jobs_number_leads_to_the_page_afresh(office, number):
    url = reverse("admin:stress")
    assert office.get(url, {"result_of": number}).url == url
