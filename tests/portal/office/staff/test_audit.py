import json

import pytest
from django.contrib.auth.models import Group
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, connection, transaction
from django.urls import reverse

from accounts.controls import audit
from accounts.controls.models import AuditEvent
from accounts.core import clock
from accounts.customers.models import Account, BankAccount
from accounts.onboarding import review
from accounts.users.models import SecondFactor, User
from portal.office.ui.cells import list_of, page_of
from tests.support.applicants import submit

PASSWORD = "a long new password"


def last(subject):
    return AuditEvent.objects.filter(subject=subject).latest("id")


def test_a_change_names_who_when_before_and_after(world, office, approve):
    account = world.customer(id_number="999000000007")
    given = {"bank_name": "Other Bank", "bank_account_number": "55556666", "reason": "Signed form"}
    office.post(reverse("admin:change_bank", args=[account.id]), given)
    asked = last("act")
    approve()

    change = last("bank_account")
    assert (asked.by, asked.name, asked.verb, asked.account) == (
        world.staff,
        "Change the bank account",
        "done",
        account,
    )
    assert given.items() <= asked.after.items()
    assert (change.by.username, change.account, last("act").account) == ("approver", account, account)
    assert change.before == {"bank_name": "Sample Bank", "number": "999000000007"}
    assert change.after == {"bank_name": "Other Bank", "number": "55556666"}
    assert abs(clock.now() - change.time).total_seconds() < 60
    assert "999000000007 → 55556666" in office.get(page_of(account)).text


def test_the_api_a_customer_and_plain_sql_are_all_seen(world):
    account = world.customer()
    user, api = account.customer.user, world.api(world.staff)
    asked = world.api(user).post("withdrawals", {"amount": "5"}, headers={"Idempotency-Key": "k"}).json()
    assert (last("withdrawal").by, AuditEvent.objects.filter(subject="act").count()) == (user, 0)

    for verb in ("done", "refused"):
        api.post(f"office/withdrawals/{asked['id']}/release", {"reason": "By phone"})
        assert (last("act").verb, last("act").after) == (verb, {"reason": "By phone"})
    assert (last("withdrawal").by, last("withdrawal").after["status"]) == (world.staff, "released")

    BankAccount.objects.update(number=f"/*by {user.id}*/")
    assert last("bank_account").by is None
    trail = api.get("office/audit-trail", {"account": account.number}).json()["results"]
    assert {each["subject"] for each in trail} == {
        "login",
        "customer",
        "bank_account",
        "account",
        "withdrawal",
    }


def test_logins_and_roles_are_kept_but_never_their_secrets(world, office, in_role, approve):
    mai = in_role("dealer")
    office.post(
        page_of(mai), {"username": "mai", "is_active": "on", "groups": Group.objects.get(name="risk").id}
    )
    approve()
    office.post(f"{list_of(User)}{mai.id}/password/", {"password1": PASSWORD, "password2": PASSWORD})
    approve()
    SecondFactor.objects.create(user=mai, secret="SECRETKEY", confirmed=True)

    grants = AuditEvent.objects.filter(subject="grant", by__username="approver").order_by("id")
    assert [(each.before.get("group"), each.after.get("group")) for each in grants] == [
        ("dealer", None),
        (None, "risk"),
    ]
    assert (last("login").after["password"], last("second_factor").name) == ("(changed)", "mai")
    mai.refresh_from_db()
    everything = json.dumps(list(AuditEvent.objects.values_list("name", "before", "after")))
    assert [secret for secret in (PASSWORD, mai.password, "SECRETKEY") if secret in everything] == []
    assert office.get(list_of(AuditEvent, q="mai")).context["cl"].result_count == 7


def test_a_download_and_unstorable_input_are_recorded(world, office):
    office.get(list_of(Account, export="rows", q="mau"))
    assert (last("act").verb, last("act").after["q"]) == ("downloaded", "mau")
    assert office.post(reverse("admin:deposit"), {"account": "a\0b", "amount": "9" * 5000}).status_code == 200
    assert (last("act").verb, len(last("act").after["amount"])) == ("refused", 300)


def test_an_upload_is_recorded_by_its_file_name(world, office):
    office.post(reverse("admin:upload_statement"), {"file": SimpleUploadedFile("june.csv", b"?")})
    assert last("act").after["file"] == "june.csv"


@pytest.mark.parametrize(
    ("body", "kind"),
    [("account=" + "9" * 70_000, "application/x-www-form-urlencoded"), ("account=9", "multipart/form-data")],
    ids=["huge", "broken"],
)
@pytest.mark.parametrize("path", ["/office/funding/deposit/confirm/", "/api/v1/office/deposits"])
def test_a_body_that_cannot_be_read_is_refused_and_recorded_without_it(world, office, path, body, kind):
    client = office if path.startswith("/office/") else world.api(world.staff)
    assert client.generic("POST", path, body, kind).status_code in (400, 415)
    assert (last("act").verb, "account" in last("act").after) == ("refused", False)


def test_trading_writes_no_event(world):
    account = world.customer()
    before = AuditEvent.objects.count()
    world.trade(account, 1)
    world.close_day(ZCEZ25="451")
    assert AuditEvent.objects.count() == before


@pytest.mark.parametrize("statement", ["UPDATE {} SET by_id = NULL", "DELETE FROM {}", "TRUNCATE {}"])
def test_the_trail_cannot_be_changed(world, statement):
    with pytest.raises(DatabaseError, match="Cannot"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement.format(AuditEvent._meta.db_table))


def test_junk_neither_pushes_out_nor_disguises_what_an_act_did(world, office):
    account, other = world.customer(), world.customer()
    junk = {f"a{n}": "x" for n in range(50)}
    given = junk | {"account": account.number, "amount": "5.000", "bank_reference": " " * 400 + "FT1"}
    office.post(reverse("admin:deposit", query=junk | {"account": other.number}), given)
    on_page = last("act")
    world.api(world.staff).post("office/deposits", given | {"amount": "5000", "bank_reference": "FT2"})

    done = {"account": account.number, "amount": "5000"}
    assert on_page.after == done | {"bank_reference": "FT1", "address": f"POST {reverse('admin:deposit')}"}
    assert last("act").after == done | {"bank_reference": "FT2"}
    assert on_page.account == last("act").account == account


def test_an_act_or_a_download_that_cannot_be_recorded_does_not_happen(world, sign_in):
    account, office = world.customer(), sign_in(world.staff, raise_request_exception=False)
    with connection.cursor() as cursor:
        cursor.execute("ALTER TABLE controls_auditevent ADD CHECK (subject <> 'act')")
    answers = [
        office.post(reverse("admin:freeze", args=[account.id]), {"reason": "Doubt"}),
        world.api(world.staff).post(f"office/accounts/{account}/contain", {"reason": "Doubt"}),
        office.get(list_of(Account, export="rows")),
    ]
    assert (Account.objects.get().status, User.objects.filter(is_active=False).count()) == ("active", 0)
    assert [each.status_code for each in answers] == [500] * 3


def test_the_trail_is_read_in_the_readers_language(world, office):
    account = world.customer()
    adjustment = {"key": "k", "sign": "-1", "amount": "5", "against": "bank", "reason": "Fee"}
    office.post(reverse("admin:adjust", args=[account.id]), adjustment)
    act = last("act")
    office.post(reverse("admin:freeze", args=[account.id]), {"reason": "Doubt"})
    assert "Direction: Take from the account" in office.get(page_of(act)).text
    assert "Status: Active → Frozen" in office.get(page_of(last("account"))).text

    office.cookies["django_language"] = "vi"

    assert "Số tiền: 5" in office.get(page_of(act)).text
    assert "Take from" not in office.get(page_of(act)).text
    assert "→ Bị phong tỏa" in office.get(page_of(last("account"))).text


def test_pushed_prices_leave_a_record_but_not_a_flood(world):
    feed, pushes = world.api(world.staff), AuditEvent.objects.filter(subject="prices", by=world.staff)

    def push():
        tick = {"contract": "ZCEZ25", "time": clock.now().isoformat(), "last": "451.25"}
        assert feed.post("feed/prices", {"ticks": [tick]}).status_code == 204

    for _ in range(audit.PUSHES_AN_HOUR + 2):
        push()
    assert [each.after for each in pushes] == [{"ZCEZ25": "last 451.25"}] * audit.PUSHES_AN_HOUR
    world.at("2025-05-20T11:01+07:00")
    push()
    assert pushes.all().count() == audit.PUSHES_AN_HOUR + 1


def test_each_look_at_a_document_is_recorded_and_found_by_the_account(world, office):
    application = submit()
    url = reverse("admin:application_document", args=[application.documents.first().id])
    for query in ("", "", "?download"):
        office.get(url + query)
    account = review.approve(application_id=application.id, by=world.staff)
    looks = AuditEvent.objects.filter(audit.about(account), subject="document")
    assert [(each.by, each.verb) for each in looks] == [(world.staff, "viewed")] * 3


def test_an_act_that_commits_in_steps_is_recorded_before_its_first(world, office):
    office.post(reverse("admin:move_clock"), {"now": "2025-05-19T10:00"})
    assert list(AuditEvent.objects.filter(subject="act").order_by("id").values_list("verb", flat=True)) == [
        "begun",
        "refused",
    ]
