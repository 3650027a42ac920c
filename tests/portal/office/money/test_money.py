import pytest
from django.urls import reverse

from accounts.controls.models import Proposal
from accounts.customers.models import BankAccount
from accounts.funding.models import Deposit, PaymentList
from trading.treasury.withdrawals import request_withdrawal


def deposit(office, account, amount="100.000.000", reference="FT 0001"):
    given = {"account": account.number.lower(), "amount": amount, "bank_reference": reference}
    return office.post(reverse("admin:deposit"), given, follow=True)


@pytest.fixture
def held(world):
    account = world.customer(cash=100_000_000, name="Phạm Văn Thử")
    return request_withdrawal(account_id=account.id, amount=40_000_000, idempotency_key="one")


def test_a_double_submit_makes_one_proposal_and_credits_once(world, office, approve):
    account = world.customer(cash=0)

    deposit(office, account)
    assert "waits for a second person" in deposit(office, account).text
    assert (Proposal.objects.count(), world.figures(account).balance) == (1, 0)

    assert "is approved and done" in approve().text
    assert "no longer waits" in approve().text
    assert "already credited" in deposit(office, account).text
    assert world.figures(account).balance == 100_000_000


def test_a_reference_cannot_be_used_for_another_amount(world, office, approve):
    account = world.customer(cash=0)
    deposit(office, account)
    assert "on other terms" in deposit(office, account, "5,000").text
    approve()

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


def test_the_payment_page_shows_the_payee_and_pays_only_once_approved(world, office, approve, held):
    url = reverse("admin:pay", args=[held.id])

    shown = office.get(url).text
    for fact in ("Phạm Văn Thử", held.bank_account_number, "40,000,000 ₫", "100,000,000 ₫"):
        assert fact in shown
    assert "Awaiting approval" in office.post(url, follow=True).text
    own = office.post(reverse("admin:approve_proposal", args=[Proposal.objects.get().id]))
    assert "another member of staff" in own.context["form"].errors["__all__"][0]
    assert world.figures(held.account).balance == 100_000_000

    approve()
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


def test_a_payment_is_listed_and_then_returned(world, office, approve, held):
    office.post(reverse("admin:pay", args=[held.id]))
    assert reverse("admin:list_payments") in approve().text

    made = office.post(reverse("admin:list_payments"), follow=True)
    assert reverse("admin:payment_file", args=[PaymentList.objects.get().id]) in made.text
    assert "already on a payment list" in office.post(reverse("admin:list_payments")).text

    office.post(reverse("admin:return", args=[held.id]), {"reason": "Closed at the bank"})
    approve()
    assert world.figures(held.account).balance == 100_000_000


def test_an_adjustment_needs_its_direction_and_is_proposed_once(world, office, approve):
    account = world.customer(cash=1000)
    url = reverse("admin:adjust", args=[account.id])
    given = {"key": "k", "amount": "300", "against": "bank", "reason": "Typed twice"}
    assert list(office.post(url, given).context["form"].errors) == ["sign"]

    office.post(url, given | {"sign": "-1"})
    approve()

    assert "already sent" in office.post(url, given | {"sign": "-1"}, follow=True).text
    assert world.figures(account).balance == 700


def test_the_approver_of_a_bank_account_sees_the_old_one_beside_the_new(world, office, approve, held):
    given = {"bank_name": "Other Bank", "bank_account_number": "55556666", "reason": "Signed form"}
    office.post(reverse("admin:change_bank", args=[held.account_id]), given)

    shown = office.get(reverse("admin:approve_proposal", args=[Proposal.objects.get().id])).text
    assert all(fact in shown for fact in ("55556666", "Signed form", held.bank_account_number))
    approve()
    assert BankAccount.objects.get().number == "55556666"
