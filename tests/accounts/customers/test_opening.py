from dataclasses import replace
from datetime import date

import pytest
from django.db import IntegrityError, transaction

from accounts.customers import services
from accounts.customers.models import Account, Customer
from accounts.customers.services import Application, Opened
from accounts.users.models import User
from tests.support.world import race, refusal_of

APPLICATION = Application(
    kind="individual",
    name="Lê Văn Mẫu",
    id_kind="citizen_id",
    id_number="999000000123",
    date_of_birth=date(1990, 1, 1),
    email="mau@example.invalid",
    bank_name="Sample Bank",
    bank_account_number="12345678",
)


def apply(world, **changes):
    return services.open_account(application=replace(APPLICATION, **changes), by=world.staff)


def test_the_account_number_is_the_login(world):
    opened = apply(world)
    assert opened.account.number == f"999C{opened.account.customer_id:07d}"
    assert User.objects.get(username=opened.account.number).check_password(opened.password)


@pytest.mark.parametrize(
    "typed", ["999000000123", " 999 000 000 123 ", "999.000.000-123", "９９９000000123\u200b"]
)
@pytest.mark.parametrize("document", ["citizen_id", "passport"])
def test_a_second_account_is_refused_however_the_id_is_typed(world, typed, document):
    first = apply(world).account
    refusal = refusal_of(apply, world, id_number=typed, id_kind=document, name="Someone Else")
    assert (refusal.code, refusal.numbers) == ("duplicate_customer", {"account": first.number})


@pytest.mark.parametrize("id_number", ["999000000123", "999 000000123"])
def test_the_database_refuses_a_second_customer(world, id_number):
    apply(world)
    with pytest.raises(IntegrityError, match="identity"), transaction.atomic():
        Customer.objects.create(user=world.staff, kind="individual", id_kind="passport", id_number=id_number)


def test_the_database_refuses_a_second_account(world):
    account = apply(world).account
    account.id, account.number, account.exchange_id = None, "999C9999999", "other"
    with pytest.raises(IntegrityError, match="customer_id"), transaction.atomic():
        account.save()


def test_racing_applications_open_one_account(committed):
    outcomes = race(*[lambda: apply(committed)] * 6)
    assert sorted(getattr(each, "code", "opened") for each in outcomes) == ["duplicate_customer"] * 5 + [
        "opened"
    ]
    assert Account.objects.count() == User.objects.filter(is_staff=False).count() == 1


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"date_of_birth": date(2007, 5, 21)}, "under_age"),
        ({"date_of_birth": None}, "under_age"),
        ({"id_number": "12345"}, "invalid_identity"),
        ({"id_number": "٩٩٩٠٠٠٠٠٠١٢٣"}, "invalid_identity"),
        ({"kind": "organization"}, "wrong_document"),
    ],
)
def test_applications_that_are_refused(world, changes, code):
    assert refusal_of(apply, world, **changes).code == code


def test_a_customer_may_open_on_the_eighteenth_birthday(world):
    assert isinstance(apply(world, date_of_birth=date(2007, 5, 20)), Opened)


def test_an_account_trades_once_the_exchange_knows_it(world, settings):
    settings.FIX_ACCOUNT_IS_NUMBER = False
    account = world.customer()
    assert refusal_of(world.place, account, 1).code == "account_pending"
    services.register(account_id=account.id, exchange_id="16804723")
    world.place(account, 1)
    assert [request.account for request in world.send()] == ["16804723"]
    taken = refusal_of(services.register, account_id=world.customer().id, exchange_id="16804723")
    assert taken.code == "exchange_id_taken"
