import re

import pytest
from django.contrib.sessions.models import Session
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from accounts.customers.models import Account
from portal.office.ui.cells import list_of, page_of

APPLICATION = {
    "name": "Lê Thị Ví Dụ",
    "kind": "individual",
    "id_kind": "citizen_id",
    "id_number": "999 123 456 789",
    "date_of_birth": "1990-02-03",
    "language": "en",
    "email": "le@example.invalid",
    "bank_name": "Sample Bank",
    "bank_account_number": "0011223344",
}


def open_account(office, **changes):
    return office.post(reverse("admin:open"), APPLICATION | changes)


def test_the_first_password_is_shown_once_and_kept_nowhere(office):
    response = open_account(office)

    account = Account.objects.get()
    password = re.search("data-secret>(.+?)<", response.text)[1]
    assert account.customer.user.check_password(password)
    assert "no-store" in response["Cache-Control"]
    assert password not in office.get(page_of(account)).text
    assert password not in str([session.get_decoded() for session in Session.objects.all()])


def test_a_second_account_is_refused_with_a_link_to_the_first(office):
    open_account(office)

    response = open_account(office, id_number="999123456789", name="Another Spelling")

    account = Account.objects.get()
    assert f"already has account {account.number}" in response.text
    assert f'href="{page_of(account)}"' in response.text
    assert 'value="Another Spelling"' in response.text


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"id_number": "12"}, "12 is not a number of that document"),
        ({"date_of_birth": "2020-01-01"}, "at least 18 years ago"),
        ({"bank_account_number": "00 11"}, "with no spaces"),
        ({"exchange_id": "a|b"}, "Use only letters"),
    ],
)
def test_a_bad_application_names_its_fault(office, changes, cause):
    assert cause in open_account(office, **changes).text
    assert not Account.objects.exists()


def test_an_account_awaits_mxv_until_its_exchange_id_is_recorded(world, office, settings):
    settings.FIX_ACCOUNT_IS_NUMBER = False
    account, other = world.customer(), world.customer()
    assert reverse("admin:register", args=[account.id]) in office.get("/office/").text

    office.post(reverse("admin:register", args=[account.id]), {"exchange_id": "CQG-1"})
    again = office.post(reverse("admin:register", args=[other.id]), {"exchange_id": "CQG-1"})

    account.refresh_from_db()
    assert (account.status, account.exchange_id) == ("active", "CQG-1")
    assert "Another account has the exchange id CQG-1" in again.text
    assert reverse("admin:register", args=[account.id]) not in office.get("/office/").text


def test_only_a_post_freezes_and_unfreezes(world, office):
    account = world.customer()

    def status_after(send, act):
        send(reverse(f"admin:{act}", args=[account.id]), {"reason": "Test"})
        return Account.objects.get().status

    assert status_after(office.get, "freeze") == "active"
    assert status_after(office.post, "freeze") == "frozen"
    assert status_after(office.post, "unfreeze") == "active"


@pytest.mark.parametrize("typed", ["dang van", "ĐẶNG", "Ước đặng", "999 000 000 777"])
def test_search_ignores_accents_case_and_spacing(world, office, typed):
    wanted = world.customer(name="Đặng Văn Ước", id_number="999000000777")
    other = world.customer(name="Trần Thị Thử")

    for response in (
        office.get(list_of(Account, q=typed)),
        office.get(reverse("admin:suggest"), {"account": typed}),
    ):
        assert wanted.number in response.text
        assert other.number not in response.text


def test_the_list_shows_figures_in_a_fixed_number_of_queries(world, office):
    def queries():
        with CaptureQueriesContext(connection) as made:
            response = office.get(list_of(Account))
        assert "123,000,000 ₫" in response.text
        # The clock and the rulebook are read again as time passes, whatever the page holds.
        return [each for each in made if not re.search("core_clockoffset|markets_", each["sql"])]

    world.customer(cash=123_000_000)
    world.trade(world.customer(), 1)
    queries()  # The first request also stores the session's CSRF token.
    few = queries()
    for _ in range(4):
        world.trade(world.customer(), 1)

    assert len(queries()) == len(few)
