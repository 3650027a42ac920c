from dataclasses import dataclass

from tests.support.world import terms
from trading.orders.entry.idempotency import fingerprint
from trading.orders.terms import Bracket, Ticket

RELEASED = "628bc206f7b8763d2de5ffc15cb2992a"
"""What the released code stored for this ticket."""


@dataclass(frozen=True, kw_only=True)
class Grown(Bracket):
    new_field: int | None = None


def test_a_field_that_is_added_changes_the_fingerprint_only_when_it_is_used():
    plain, unused, used = (
        fingerprint([Ticket("a", terms(2, "450.25"), bracket)])
        for bracket in (Bracket(), Grown(), Grown(new_field=1))
    )
    assert plain == unused == RELEASED != used
