import pytest
from django.urls import reverse

from accounts.funding.models import Deposit
from trading.risk.withdrawals import request_withdrawal


def deposit(office, account, amount="100.000.000", reference="FT 0001"):
    given = {"account": account.number.lower(), "amount": amount, "bank_reference": reference}
    return office.post(reverse("admin:deposit"), given, follow=True)


@pytest.fixture
def held(world):
    account = world.customer(cash=100_000_000, name="Phạm Văn Thử")
    return request_withdrawal(account_id=account.id, amount=40_000_000, idempotency_key="one")


def test_a_double_submit_credits_once_and_says_so(world, office):
    account = world.customer(cash=0)

    first, second = deposit(office, account), deposit(office, account)

    assert f"100,000,000 ₫ is credited to {account.number}" in first.text
    assert "Nothing was added" in second.text
    assert world.figures(account).balance == 100_000_000


def test_a_reference_cannot_be_used_for_another_amount(world, office):
    account = world.customer(cash=0)
    deposit(office, account)

    response = deposit(office, account, "5,000")

    assert "The transfer FT0001 was already credited" in response.text
    assert 'value="5,000"' in response.text
    assert Deposit.objects.count() == 1


def test_a_doubtful_amount_or_unknown_account_credits_nothing(world, office):
    account = world.customer(cash=0)
    assert "fractional part" in deposit(office, account, "100.000,5").text
    account.number = "999C9999999"
    assert "No account has the number" in deposit(office, account).text
    assert not Deposit.objects.exists()


def test_the_payment_page_shows_the_payee_and_pays_only_on_post(world, office, held):
    url = reverse("admin:pay", args=[held.id])

    shown = office.get(url).text
    for fact in ("Phạm Văn Thử", held.bank_account_number, "Pay 40,000,000 ₫", "100,000,000 ₫"):
        assert fact in shown
    assert world.figures(held.account).balance == 100_000_000

    office.post(url)
    assert "already been paid or released" in office.post(url).text
    assert world.figures(held.account).balance == 60_000_000


def test_payment_is_refused_once_the_market_has_taken_the_money(world, office, held):
    world.trade(held.account, 1)
    world.price("420")

    response = office.post(reverse("admin:pay", args=[held.id]))

    held.refresh_from_db()
    assert "can be withdrawn" in response.text
    assert held.status == "held"


def test_a_release_needs_a_reason_and_the_customer_is_told_it(world, office, held):
    url = reverse("admin:release", args=[held.id])
    assert "This field is required" in office.post(url, {"reason": " "}).text

    office.post(url, {"reason": "Asked by phone"})

    (notice,) = world.notices(held.account, "withdrawal_released")
    assert notice.values["reason"] == "Asked by phone"
    assert world.figures(held.account).withdrawable == 100_000_000
