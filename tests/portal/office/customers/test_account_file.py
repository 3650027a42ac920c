from io import BytesIO
from zipfile import ZipFile

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from accounts.controls.models import AuditEvent
from accounts.core.db.libpq import execute
from accounts.customers import statuses
from accounts.customers.services import add_note
from accounts.jobs import running
from accounts.jobs.models import Job
from accounts.onboarding import review
from accounts.onboarding.models import Application
from accounts.profiles import account_file
from accounts.users.models import User
from portal.office.customers import records
from tests.support import applicants
from trading.outreach.services import log_phone_call
from trading.risk import ladder
from trading.risk.models import MarginCall


@pytest.fixture
def account(world):
    clerk = User.objects.create(username="PRIVATE-clerk", is_staff=True)
    applicants.submit(address="=1+1")
    account = review.approve(application_id=Application.objects.get().id, by=clerk)
    world.deposit(account, 80_000_000)
    world.trade(account, 2)
    world.price("430")
    ladder.assess(account_id=account.id)
    call = MarginCall.objects.get()
    log_phone_call(margin_call_id=call.id, phone="0900000000", outcome="told", note="PRIVATE-call", by=clerk)
    add_note(account_id=account.id, text="PRIVATE-note", by=clerk)
    statuses.freeze(account_id=account.id, reason="PRIVATE-reason", by=clerk)
    add_note(account_id=world.customer(name="STRANGER", cash=12_345).id, text="STRANGER", by=clerk)
    return account


def opened(response):
    archive = ZipFile(BytesIO(response.content))
    book = load_workbook(BytesIO(archive.read(archive.namelist()[0])))
    return archive, {sheet.title: list(sheet.values) for sheet in book}


def test_the_auditors_file_has_everything_of_this_account_and_its_download_is_on_record(
    account, in_role, sign_in
):
    auditor = in_role("auditor")
    archive, sheets = opened(sign_in(auditor).post(reverse("admin:auditors_file", args=[account.id])))

    assert {"Orders", "Fills", "Cash movements", "Margin calls", "Audit trail"} <= sheets.keys()
    assert [each in str(sheets) for each in ("PRIVATE-note", "PRIVATE-call", "PRIVATE-reason")] == [True] * 3
    assert ("STRANGER" in str(sheets), "12345," in str(sheets)) == (False, False)
    assert applicants.PDF in map(archive.read, archive.namelist())
    assert AuditEvent.objects.filter(by=auditor, account=account, verb="done").count() == 1


def test_the_customers_file_holds_nothing_that_is_only_for_staff(world, account, office):
    _, by_staff = opened(office.post(reverse("admin:customers_file", args=[account.id])))
    archive, own = opened(world.api(account.customer.user).get("profile/file"))

    assert (own.keys(), len(archive.namelist())) == (by_staff.keys(), 1)
    assert ("PRIVATE" in str(own), "STRANGER" in str(own)) == (False, False)
    headings, *movements = own["Cash movements"]
    account.refresh_from_db()
    assert sum(row[headings.index("Amount")] for row in movements) == account.cash
    assert "=1+1" in own["Customers"][1]
    assert "Your margin ratio has fallen" in str(own["Notices"])


def test_too_many_records_are_refused_and_a_period_narrows_them(world, account, monkeypatch):
    api = world.api(account.customer.user)
    monkeypatch.setattr(account_file, "MOST_ROWS", 10)

    assert api.get("profile/file").json()["code"] == "too_many_records"
    _, sheets = opened(api.get("profile/file", {"from": "2025-05-21"}))
    assert ("Customers" in sheets, "Orders" in sheets) == (True, False)
    assert (
        api.get("profile/file", {"from": "2025-05-21", "to": "2025-05-20"}).json()["code"] == "wrong_period"
    )


def test_a_large_file_is_made_by_the_worker(account, office, monkeypatch):
    monkeypatch.setattr(records, "FEW_ROWS", 10)

    assert office.post(reverse("admin:auditors_file", args=[account.id])).status_code == 302
    assert running.run_next()

    job = Job.objects.get()
    assert (job.status, job.file_name) == ("done", f"{account}-audit.zip")
    ((stored,),) = execute("SELECT file FROM jobs_job")
    assert (job.file.startswith(b"PK"), b"PK\3\4" in stored) == (True, False)


def test_only_staff_get_identity_documents_and_each_is_recorded_as_a_look(world, account, office):
    office.post(reverse("admin:customers_file", args=[account.id]))
    own, _ = opened(world.api(account.customer.user).get("profile/file"))

    assert own.namelist() == [f"{account}.xlsx"]
    looks = AuditEvent.objects.filter(subject="document", verb="viewed", account=account).order_by("id")
    assert [each.by for each in looks] == [world.staff] * 3


def test_no_text_and_no_date_makes_the_file_unreadable(world, account):
    api = world.api(account.customer.user)
    assert api.post("data-requests", {"kind": "access", "text": "a\uffffb\ufffe\x0bc"}).status_code == 201

    _, sheets = opened(api.get("profile/file", {"from": "0001-01-01", "to": "9999-12-31"}))

    assert "'abc'" in str(sheets)
