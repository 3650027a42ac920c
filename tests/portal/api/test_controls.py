import pytest
from django.contrib.auth.models import Permission

from accounts.users.models import User
from trading.treasury.withdrawals import request_withdrawal


@pytest.fixture
def api(world):
    return world.api(world.staff)


@pytest.fixture
def decide(world):
    second = world.api(User.objects.create(username="second", is_staff=True, is_superuser=True))

    def decide(proposed, verb="approve", **body):
        assert (proposed.status_code, proposed.json()["status"]) == (202, "waiting")
        return second.post(f"office/proposals/{proposed.json()['id']}/{verb}", body).json()

    return decide


def test_a_deposit_waits_for_a_second_person_who_may_confirm_deposits(world, api, decide):
    account = world.customer(cash=0)
    proposed = api.post(
        "office/deposits", {"account": account.number, "amount": "500", "bank_reference": "F"}
    )
    path = f"office/proposals/{proposed.json()['id']}/approve"
    clerk = User.objects.create(username="clerk", is_staff=True)
    clerk.user_permissions.add(Permission.objects.get(codename="change_proposal"))

    assert (api.post(path).json()["code"], world.api(clerk).post(path).status_code) == ("same_person", 403)
    assert api.get("office/proposals", {"status": "waiting"}).json()["results"] == [proposed.json()]
    assert decide(proposed)["decided_by"] == "second"
    assert world.figures(account).balance == 500


def test_an_adjustment_is_signed_keyed_and_never_zero(world, api, decide):
    account = world.customer(cash=500)

    def adjust(amount, key):
        body = {"account": account.number, "amount": amount, "against": "bank", "reason": "Twice"}
        return api.post("office/adjustments", body, headers={"Idempotency-Key": key})

    for amount, key in (("0", "k"), ("-1.5", "k"), (str(-(10**15)), "k"), ("5", "")):
        assert adjust(amount, key).status_code == 400
    assert decide(adjust("9", "wrong"), "reject", reason="No")["objection"] == "No"
    decide(adjust("-200", "right"))
    assert adjust("-200", "right").json()["status"] == "approved"
    assert [each["amount"] for each in api.get("office/adjustments").json()["results"]] == ["-200"]


def test_a_withdrawal_goes_to_the_new_bank_account_is_listed_and_comes_back(world, api, decide):
    account = world.customer(cash=500)
    bank = {"bank_name": "Other Bank", "bank_account_number": "55556666", "reason": "Signed form"}
    decide(api.post(f"office/accounts/{account.number}/bank-account", bank))
    id_ = request_withdrawal(account_id=account.id, amount=100, idempotency_key="k").id

    api.post(f"office/accounts/{account}/check", {"reason": "Called back"})
    decide(api.post(f"office/withdrawals/{id_}/pay"))
    made = api.post("office/payment-lists").json()
    assert [each["bank_account_number"] for each in made["withdrawals"]] == ["55556666"]
    assert api.get(f"office/payment-lists/{made['id']}.xlsx").content.startswith(b"PK")

    decide(api.post(f"office/withdrawals/{id_}/return", {"reason": "Closed"}))
    own = world.api(account.customer.user)
    assert own.get(f"withdrawals/{id_}").json()["status"] == "returned"
    assert [each["kind"] for each in own.get("ledger").json()["results"]] == [
        "returned",
        "withdrawal",
        "deposit",
    ]
