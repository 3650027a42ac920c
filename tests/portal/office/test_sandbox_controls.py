"""What the page works out by itself. The browser test uses it against the real exchange."""

from datetime import datetime
from decimal import Decimal

import pytest
from django.urls import reverse

from portal.sandbox.controls import next_session, nudged
from tests.support.world import CORN, TUESDAY


@pytest.mark.parametrize(
    ("price", "percent", "tick", "moved"),
    [
        ("450", -5, "0.25", "427.5"),
        ("451.25", 2, "0.25", "460.25"),
        ("-20", 5, "0.01", "-19"),
        ("0", -2, "0.01", "-0.01"),
    ],
)
def test_a_percentage_lands_on_the_tick_and_always_moves(price, percent, tick, moved):
    assert nudged(Decimal(price), percent, Decimal(tick)) == Decimal(moved)


@pytest.mark.parametrize(
    ("now", "then"),
    [(TUESDAY, "2025-05-21T07:00+07:00"), ("2025-05-17T12:00+07:00", "2025-05-19T07:00+07:00")],
)
def test_the_next_session_is_always_ahead(world, now, then):
    assert next_session(datetime.fromisoformat(now)) == datetime.fromisoformat(then)


def test_held_contracts_are_offered_first_with_their_last_price(world, office):
    world.trade(world.customer(), 1, "1050.25", "ZSEX25")

    groups = office.get(reverse("admin:controls")).context["price_form"].fields["contract"].choices

    assert [[code for code, _ in choices] for _, choices in groups] == [["ZSEX25"], [CORN]]
    assert "1,050.25" in groups[0][1][0][1]


def test_refusals_come_back_on_the_form(office):
    assert "Type a price" in office.post(reverse("admin:controls"), {"contract": CORN}).text

    off_tick = office.post(reverse("admin:controls"), {"contract": CORN, "price": "450.1"})
    backward = office.post(reverse("admin:move_clock"), {"now": "2025-05-19T10:00"})

    assert "0.25" in off_tick.context["form"].non_field_errors()[0]
    assert 'value="450.1"' in off_tick.text
    assert "only moves forward, and it is already" in backward.text
