from collections import Counter

from knox.models import AuthToken

from accounts.core.refusals import Refusal
from accounts.users import devices, logins
from tests.support import world
from tests.support.otp import enrol
from trading.treasury.withdrawals import request_withdrawal

RACERS = 6


def race(act):
    outcomes = world.race(*[act] * RACERS)
    return Counter(each.code if isinstance(each, Refusal) else "done" for each in outcomes)


def test_one_code_lets_one_racer_in(committed):
    otp, recovery = enrol(committed.staff, "staff-password")
    for each in (otp, recovery[0]):
        outcomes = race(lambda each=each: logins.verify(user=committed.staff, otp=each))
        assert outcomes == {"done": 1, "wrong_otp": RACERS - 1}


def test_guessing_at_once_earns_no_more_guesses(committed, settings):
    settings.LOCKOUT_FAILURES = 2
    outcomes = race(lambda: logins.identify(username="staff", password="wrong"))
    assert outcomes == {"wrong_credentials": 2, "locked_out": RACERS - 2}


def test_racing_repetitions_of_a_withdrawal_all_get_the_first(committed, settings):
    settings.LOCKOUT_FAILURES, account = 2, committed.customer()
    otp, _ = enrol(account.customer.user)
    outcomes = race(lambda: request_withdrawal(account_id=account.id, amount=1, idempotency_key="k", otp=otp))
    assert outcomes == {"done": RACERS}


def test_a_token_is_swapped_once(committed):
    devices.issue_token(user=committed.staff)
    digest = AuthToken.objects.get().digest
    outcomes = race(lambda: logins.refresh_token(user=committed.staff, digest=digest))
    assert (outcomes["done"], AuthToken.objects.count()) == (1, 1)
