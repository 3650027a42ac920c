from accounts.funding.deposits import confirm_deposit
from accounts.ledger.models import Posting
from tests.support.world import race, refusal_of


def confirm(world, account, amount=5_000_000, reference="FT 001"):
    return confirm_deposit(account_id=account.id, amount=amount, bank_reference=reference, by=world.staff)


def test_a_deposit_is_owed_to_the_customer_and_held_at_the_bank(world):
    account = world.customer(cash=0)
    confirm(world, account)
    assert set(Posting.objects.values_list("book", "amount")) == {
        ("customer", 5_000_000),
        ("bank", -5_000_000),
    }
    assert world.figures(account).withdrawable == 5_000_000


def test_two_transfers_of_one_amount_are_both_credited(world):
    account = world.customer(cash=0)
    confirm(world, account, reference="FT001")
    confirm(world, account, reference="FT002")
    assert world.figures(account).balance == 10_000_000


def test_a_transfer_confirmed_at_once_by_several_is_credited_once(committed):
    account = committed.customer(cash=0)
    deposits = race(
        *[lambda r=r: confirm(committed, account, reference=r) for r in ("FT001", "ft 001", "FT001")]
    )
    assert len({deposit.id for deposit in deposits}) == 1
    assert committed.figures(account).balance == 5_000_000
    assert len(committed.notices(account, "deposit")) == 1


def test_a_transfer_cannot_be_credited_to_a_second_account(world):
    first, second = world.customer(cash=0), world.customer(cash=0)
    confirm(world, first)
    assert refusal_of(confirm, world, second).numbers["account"] == first.number
    assert world.figures(second).balance == 0
