from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from trading.positions.fifo import Lots, trade


def test_the_oldest_lots_close_first_and_the_rest_reverses():
    held = [Lots(2, Decimal(450)), Lots(1, Decimal(454))]
    assert trade(held, -1, Decimal(455)) == ([Lots(1, 450), Lots(1, 454)], 5)
    assert trade(held, -5, Decimal(449)) == ([Lots(-2, 449)], -7)


@given(st.lists(st.tuples(st.integers(-9, 9).filter(bool), st.decimals(-50, 50, places=2)), max_size=30))
def test_realised_points_less_the_cost_of_open_lots_are_the_cash_flow(trades):
    held, realized = [], 0
    for lots, price in trades:
        held, points = trade(held, lots, price)
        realized += points
    assert realized - sum(n * price for n, price in held) == -sum(n * price for n, price in trades)
    assert sum(n for n, _ in held) == sum(n for n, _ in trades)
    assert len({n > 0 for n, _ in held}) <= 1
